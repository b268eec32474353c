import assert from 'node:assert/strict';
import { test } from 'node:test';
import { located } from '../support/archives.ts';
import { millrace, scratch, shell, succeeded } from '../support/command.ts';

const MARKERS = ['_SUCCESS', '.about.md.crc', '_temporary/0/part-00000', '_logs/history', '.DS_Store', '._about.md'];
const cwd = scratch({
  'site/about.md': 'about',
  'site/_posts/a.md': 'post',
  'site/_posts/_SUCCESS': '',
  'site/.notes.md': 'notes',
  ...Object.fromEntries(MARKERS.map((name) => [`site/${name}`, 'marker'])),
});
succeeded(shell('zip -qr site.zip site', { cwd }));

for (const word of ['site', 'site/*', 'site/**/*.md', 'site.zip']) {
  test(`hidden files of ${word} are counted or read, and markers are neither`, async () => {
    const idsAndNote = async (readsHidden) => {
      const { texts, note } = await located(cwd, [word], readsHidden);
      return [texts.map(([id]) => id), note?.replace('site.zip/', '')];
    };
    assert.deepEqual(await idsAndNote(false), [
      ['about.md'],
      'passed over 2 files for a leading . or _ (such as site/.notes.md); --hidden reads them',
    ]);
    assert.deepEqual(await idsAndNote(true), [['.notes.md', '_posts/a.md', 'about.md'], undefined]);
  });
}

test('the command gives the note, and takes the flag', () => {
  const { stdout, stderr } = succeeded(millrace('wordcount site', { cwd }));
  assert.equal(stdout, 'about\t1\n');
  assert.match(stderr, /wordcount: passed over 2 files .* --hidden reads them/);
  assert.equal(succeeded(millrace('sort site --hidden', { cwd })).stdout, 'about\nnotes\npost\n');
});
