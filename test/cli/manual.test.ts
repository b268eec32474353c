import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { DIST, ROOT, scratch, shell, succeeded } from '../support/command.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

for (const page of PAGES.filter((page) => page === 'README.md' || read(page).includes('```console'))) {
  test(`the examples in ${page} print what it shows`, () => {
    const cwd = scratch();
    for (const folder of ['data', 'examples']) cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
    symlinkSync(DIST, join(cwd, 'dist'));
    const examples = [...read(page).matchAll(/```console\n(.*?)```/gs)].flatMap(([, session]) =>
      session.split(/^\$ /m).slice(1),
    );
    assert.ok(examples.length > 1);
    for (const example of examples) {
      const [command, ...shown] = example.split('\n');
      assert.equal(
        succeeded(shell(`millrace() { "$M" "$@"; }; ${command}`, { cwd })).stdout,
        shown.join('\n'),
        command,
      );
    }
  });
}

test('links lead somewhere, and the word count in the manual is the example', () => {
  for (const page of PAGES) {
    for (const [, target, heading] of read(page).matchAll(/\]\(([\w./-]+)(?:#([\w-]+))?\)/g)) {
      const path = join(dirname(page), target);
      assert.ok(existsSync(join(ROOT, path)), `${page}: ${target}`);
      if (heading) assert.match(read(path), new RegExp(`^#+ ${heading.replaceAll('-', ' ')}$`, 'im'));
    }
  }
  assert.ok(read('docs/library.md').includes(read('examples/word-count.ts')));
});
