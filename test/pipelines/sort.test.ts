import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { millrace, output, scratch, shell, succeeded } from '../support/command.ts';
import { randomSource } from '../support/random.ts';

test('any bytes come out as from LC_ALL=C sort', () => {
  const random = randomSource(1);
  const noise = (length) => Buffer.from(Array.from({ length }, () => random.pick([0, 9, 10, 13, 65, 97, 0xc3, 0xff])));
  const cwd = scratch({ a: Buffer.concat([Buffer.from('\ufeff'), noise(300_000)]), b: noise(999), empty: '' });
  const expected = succeeded(shell('LC_ALL=C sort a b empty b', { cwd })).bytes;
  for (const settings of ['', '--memory 100K --reducers 3', '--split-size 10K --workers 3 --reducers 7']) {
    assert.ok(succeeded(millrace(`sort a b empty b ${settings}`, { cwd })).bytes.equals(expected), settings);
  }
  assert.ok(succeeded(shell('"$M" sort a b empty b --explain shell | sh', { cwd })).bytes.equals(expected));
  assert.ok(
    succeeded(shell('"$M" sort a b empty b --reducers 3 -o out && cat out/part-*', { cwd })).bytes.equals(expected),
  );
});

test('it is a filter', () => {
  assert.equal(output('sort', { input: 'b\n\na' }), '\na\nb\n');
  assert.equal(output('sort --reducers 2', { input: '' }), '');
  assert.equal(output('sort --reducers 2', { input: gzipSync('d\nc\nb\na\n') }), 'a\nb\nc\nd\n');
});
