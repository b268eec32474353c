import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, scratch, shell } from '../support/command.ts';

test('sort refuses 3 GiB with no line end, and does not try again', () => {
  const cwd = scratch({ sparse: '' });
  truncateSync(join(cwd, 'sparse'), 3 * 2 ** 30);
  const result = shell('ulimit -v 4000000; exec $M sort sparse', { cwd, timeout: 120_000 });
  assertRefused(result, /a line is longer than 512\.0 MiB.*input: +sparse/s);
  assert.doesNotMatch(result.stderr, /attempt|again/);
});
