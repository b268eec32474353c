import assert from 'node:assert/strict';
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Latest } from '../../search/server/latest.ts';
import { scratch } from '../support/command.ts';

async function followed() {
  const path = join(scratch({ file: 'first' }), 'file');
  const events = [];
  const latest = await Latest.open({
    paths: [path],
    async open() {
      const text = readFileSync(path, 'utf8');
      if (text === 'bad') throw new Error('damaged');
      return { text, close: () => events.push(`closed ${text}`) };
    },
    onChange: ({ text }) => events.push(`opened ${text}`),
    onFailure: (message) => events.push(message),
  });
  function replace(text) {
    writeFileSync(`${path}.new`, text);
    renameSync(`${path}.new`, path);
  }
  async function read() {
    const { value, giveBack } = await latest.borrow();
    giveBack();
    return value.text;
  }
  return { path, events, latest, replace, read };
}

test('a change is opened once, and the old value is closed when its last user is done', async () => {
  const { events, latest, replace, read } = await followed();
  const old = await latest.borrow();
  replace('second');
  assert.deepEqual(await Promise.all([read(), read(), read()]), ['second', 'second', 'second']);
  assert.deepEqual(events, ['opened second']);
  old.giveBack();
  assert.deepEqual(events, ['opened second', 'closed first']);
});

test('while the file is missing or damaged, the old value stays, with one warning', async () => {
  const { path, events, replace, read } = await followed();
  rmSync(path);
  assert.equal(await read(), 'first');
  replace('bad');
  assert.deepEqual([await read(), await read()], ['first', 'first']);
  replace('mended');
  assert.equal(await read(), 'mended');
  assert.deepEqual(events, ['damaged', 'closed first', 'opened mended']);
});
