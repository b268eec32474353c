import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Index } from '../../search/store/reader.ts';
import {
  assertRefused,
  assertSameLines,
  millrace,
  output,
  ROOT,
  rowsOf,
  scratch,
  shell,
  succeeded,
} from '../support/command.ts';
import { asLines, plainJobs } from '../support/plain.ts';
import { randomSource, randomText } from '../support/random.ts';

const random = randomSource(1);
const texts = Array.from({ length: 50_000 }, (_, index) => `all ${index % 300 === 0 ? randomText(random, 200) : 'w'}`);
texts[7] = randomText(random, 60_000, 1e6);
const cwd = scratch({ corpus: texts.map((text) => `  ${text}`).join('\n'), other: 'other words' });
output('index corpus -o index', { cwd });

function copy() {
  const folder = join(scratch(), 'copy');
  cpSync(join(cwd, 'index'), folder, { recursive: true });
  return folder;
}

test('an index holds every posting and all the text', () => {
  const byTerm = new Map();
  for (const [term, doc] of rowsOf(plainJobs(texts.map((text, at) => [String(at), text])).tf())) {
    if (!byTerm.has(term)) byTerm.set(term, []);
    byTerm.get(term).push(doc);
  }
  assertSameLines(
    output('index --dump index', { cwd }),
    asLines([...byTerm].map(([term, docs]) => [term, docs.length, docs.join()])),
  );
  const index = new Index(join(cwd, 'index'));
  assert.deepEqual(
    texts.map((_, document) => [...index.text(document)].join('')),
    texts,
  );
});

test('its files are the same for any splits, reducers and memory, and from the printed script', () => {
  output('index corpus -o small --memory 300K --split-size 100K --reducers 3', { cwd });
  succeeded(
    shell('$M index corpus -o script --explain shell | sh && diff -r index small && diff -r index script', { cwd }),
  );
});

test('it is replaced only by a whole one', () => {
  const folder = copy();
  assertRefused(
    millrace(['index', '-', '--docs', 'jsonl', '-o', folder, '--overwrite'], { input: '{' }),
    /not valid JSON/,
  );
  succeeded(shell(`diff -r index ${folder}`, { cwd }));
  output(['index', 'other', '-o', folder, '--overwrite'], { cwd });
  assert.equal(output(['index', '--dump', folder]), 'other\t1\t0\nwords\t1\t0\n');
});

test('any changed byte, and any short or missing file, is refused with the cause', () => {
  const folder = copy();
  const check = (message) =>
    assert.throws(
      () => new Index(folder).verify(),
      (error) => error.exitCode === 2 && message.test(error.message),
    );
  for (const name of readdirSync(folder).filter((file) => file !== '_SUCCESS')) {
    const path = join(folder, name);
    const whole = readFileSync(path);
    for (let round = 0; round < 3; round++) {
      const changed = Buffer.from(whole);
      changed[random.below(whole.length)] ^= 0x40;
      writeFileSync(path, changed);
      check(name === 'index.json' ? /damaged|not an index/ : new RegExp(`${name} fails its checksum`));
    }
    truncateSync(path, whole.length >> 1);
    check(new RegExp(`damaged: its file ${name} `));
    rmSync(path);
    check(new RegExp(`${name} is missing|has no ${name}`));
    writeFileSync(path, whole);
  }
});

test('a foreign or newer index is refused', () => {
  const newer = copy();
  const manifest = JSON.parse(readFileSync(join(newer, 'index.json'), 'utf8'));
  writeFileSync(join(newer, 'index.json'), JSON.stringify({ ...manifest, version: 3 }));
  assertRefused(millrace(['search', newer, 'all']), /format version 3, which is newer.*Upgrade/);
  assertRefused(millrace(['search', scratch({ 'index.json': '[]' }), 'all']), /not an index: .*another program's/);
  assertRefused(millrace('search corpus all', { cwd }), /corpus is not an index/);
  assertRefused(millrace('index --dump nowhere'), /cannot read nowhere: no such file/);
});

test('an index stored in format 1 opens, whole', () => {
  const stored = join(ROOT, 'test/search/format-1');
  const fresh = join(scratch(), 'fresh');
  output(['index', 'data/mill', '--language', 'en', '--stem', '-o', fresh], { cwd: ROOT });
  const views = (folder) => [
    output(['index', '--dump', folder]),
    ...['bm25', 'cosine'].map((model) => output(['search', folder, 'the', 'wheels', 'mill', '--model', model])),
  ];
  assert.deepEqual(views(stored), views(fresh));
  assert.match(views(stored)[1], /^wheel\.txt\t/);
});
