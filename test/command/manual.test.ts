import assert from 'node:assert/strict';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DIST, ROOT, scratch, shell, succeeded } from '../support/command.ts';

test("the README's examples print what it shows", () => {
  const cwd = scratch();
  cpSync(join(ROOT, 'data'), join(cwd, 'data'), { recursive: true });
  symlinkSync(DIST, join(cwd, 'dist'));
  const [, session] = /```console\n(.*?)```/s.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  const examples = session.split(/^\$ /m).slice(1);
  assert.ok(examples.length > 3);
  for (const example of examples) {
    const [command, ...shown] = example.split('\n');
    assert.equal(succeeded(shell(`millrace() { "$M" "$@"; }; ${command}`, { cwd })).stdout, shown.join('\n'), command);
  }
});
