import assert from 'node:assert/strict';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch } from '../support/command.ts';
import { get, serve } from '../support/server.ts';

const cwd = scratch({
  ...Object.fromEntries(Array.from({ length: 12 }, (_, index) => [`d/grain-${index}.txt`, `Sack ${index} of grain.`])),
  'd/harpoons.html': '<title>On Harpoons</title><p>A harpoon is thrown at the whale, by way of introduction.',
  'd/whales.md': '# Whales\n\nThe whale fears the harpoon. It plays no harp.',
  'ranks.tsv': 'grain-7.txt\t9\nwhales.md\t1\n',
});
const build = (how) => output(`index d -o index --language en --stem ${how}`, { cwd });
build('');
const index = join(cwd, 'index');
const address = await serve(index, '--ranks', join(cwd, 'ranks.tsv'));
const api = async (route, parameters = {}) =>
  (await get(address, `/api/${route}?${new URLSearchParams(parameters)}`)).body;
const docsOf = ({ hits }) => hits.map(({ doc }) => doc);

test('hits and documents have their titles', async () => {
  const { hits } = await api('search', { q: 'harpoon' });
  assert.deepEqual(hits.map(({ title, titleMarks }) => [title, titleMarks]).sort(), [
    ['On Harpoons', [[3, 11]]],
    ['Whales', []],
  ]);
  assert.equal((await api('document', { id: 'whales.md' })).title, 'Whales');
  assert.equal((await api('document', { id: 'grain-0.txt' })).title, undefined);
});

test('the count is of all hits, on any page', async () => {
  for (const [q, page, total] of [
    ['grain whale', 1, 14],
    ['grain whale', 9, 14],
    ['whale NOT harp', 1, 1],
    ['"sack 3"', 1, 1],
    ['nothing', 1, 0],
  ])
    assert.equal((await api('search', { q, page, size: 5, count: 1 })).total, total, q);
});

test('every letter of a word gives a hit, and words are completed and corrected', async () => {
  for (let length = 1; length <= 'introduction'.length; length++) {
    const q = 'introduction'.slice(0, length);
    assert.deepEqual(docsOf(await api('search', { q, complete: 1 })), ['harpoons.html'], q);
  }
  assert.match((await api('complete', { q: 'whale harp' })).completions.join(), /whale harpoon/);
  assert.equal((await api('search', { q: 'sack grian', suggest: 1 })).suggestion, 'sack grain');
});

test('similar documents, feedback and ranks are those of the command', async () => {
  const command = (...args) => JSON.parse(output(['search', index, ...args, '--format', 'json'], { cwd }));
  const scoresOf = ({ hits }) => hits.map(({ doc, score }) => [doc, score]);
  const similar = await api('similar', { id: 'whales.md' });
  assert.deepEqual([similar.like.title, docsOf(similar)], ['Whales', ['harpoons.html']]);
  assert.deepEqual(scoresOf(similar), scoresOf(command('--like', 'whales.md')));
  assert.deepEqual(
    scoresOf(await api('search', { q: 'harp', expand: 1 })),
    scoresOf(command('harp', '--expand', '--ranks', 'ranks.tsv')),
  );
  assert.equal(docsOf(await api('search', { q: 'grain' }))[0], 'grain-7.txt');
  assert.match((await api('similar', { id: 'none' })).error, /no document "none"/);
  assertRefused(millrace(['serve', index, '--ranks', '-']), /cannot be a pipe/);
});

test('the next request sees an update, a new build and new ranks, and an id outlasts its number', async () => {
  const [{ number }] = (await api('search', { q: 'harp' })).hits;
  for (const how of ['--update', '--overwrite']) {
    writeFileSync(join(cwd, `d/a${how}.txt`), 'sluice');
    build(how);
    assert.ok(docsOf(await api('search', { q: 'sluice' })).includes(`a${how}.txt`));
  }
  assert.equal((await api('document', { number, id: 'whales.md' })).number, number + 2);
  assert.equal((await api('document', { number: 999, id: 'a--overwrite.txt' })).number, 0);
  writeFileSync(join(cwd, 'ranks.tsv'), 'grain-5.txt\t1\n');
  assert.equal(docsOf(await api('search', { q: 'grain' }))[0], 'grain-5.txt');
  rmSync(index, { recursive: true });
  assert.equal((await api('search', { q: 'sack', count: 1 })).total, 12);
});
