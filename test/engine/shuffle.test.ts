import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { joinParts } from '../../engine/shuffle/join.ts';
import { cutIntoRanges } from '../../engine/shuffle/ranges.ts';
import { scratch } from '../support/command.ts';
import { concat, randomSource } from '../support/random.ts';
import { merged, spillsOf, toBytes } from '../support/sorting.ts';

function rangesOf(lines, rangeCount, keepsGroups) {
  const spills = spillsOf(lines, { keyFields: 'line', partitionCount: 1, isMarked: true }, 400_000);
  return cutIntoRanges(spills, rangeCount, keepsGroups).map((runs) => merged(runs).lines);
}

test('ranges follow one another and are even, for shuffled, sorted and falling input, and with a long prefix', () => {
  const random = randomSource(1);
  const shuffled = Array.from({ length: 30_000 }, () => random.below(1e9).toString(36));
  const prefixed = shuffled.slice(0, 8000).map((line) => 'p'.repeat(300) + line);
  for (const input of [shuffled, shuffled.toSorted(), shuffled.toSorted().reverse(), prefixed]) {
    const ranges = rangesOf(input, 5, false);
    assert.deepEqual(ranges.flat(), input.toSorted());
    for (const { length } of ranges) assert.ok(Math.abs(length / input.length - 0.2) < 0.04, `${length} lines`);
  }
});

test('ranges keep a group together, and lose no line when the keys give nothing to cut by', () => {
  const random = randomSource(2);
  const groups = ['', 'a', 'a\x01', 'a\x01b', 'ab', 'b', 'c'.repeat(1500), `${'c'.repeat(1500)}d`, '\xff'];
  const input = Array.from(
    { length: 6000 },
    () =>
      random.pick(random.next() < 0.02 ? groups : groups.filter(({ length }) => length < 9)) +
      random.pick(['', `\t${random.below(999)}`]),
  );
  const ranges = rangesOf(input, 40, true);
  assert.deepEqual(ranges.flat(), input.toSorted());
  assert.equal(ranges.flatMap((lines) => [...new Set(lines.map((line) => line.split('\t')[0]))]).length, groups.length);
  assert.ok(ranges.filter(({ length }) => length > 0).length > 3);
  assert.equal(rangesOf(Array(3000).fill('same'), 4, false).flat().length, 3000);
  assert.deepEqual(rangesOf([], 3, true), [[], [], []]);
});

test('joining parts gives the lines in key order, and keeps the order within a key', () => {
  const random = randomSource(2);
  for (const partCount of [2, 3, 7, 80]) {
    const keys = Array.from({ length: 3000 }, (_, index) => index.toString(36)).sort();
    const parts = Array.from({ length: partCount }, () => []);
    const expected = keys.flatMap((key) => {
      const length = random.next() < 0.002 ? 40_000 : 1 + random.below(random.pick([1, 3, 40]));
      const run = Array.from({ length }, () => `${key}\t${'9'.repeat(random.below(30))}`);
      if (random.next() < 0.001) run.push(`${key}\t${'long'.repeat(200_000)}`);
      parts[random.below(partCount - 1) + (partCount === 2 ? random.below(2) : 0)].push(run);
      return run;
    });
    const folder = scratch(Object.fromEntries(parts.map((runs, index) => [index, toBytes(runs.flat())])));
    const paths = parts.map((_, index) => join(folder, String(index)));
    assert.ok(
      concat(joinParts({ paths, join: 'merge' }, join(folder, 'joined'))).equals(toBytes(expected)),
      `${partCount} parts`,
    );
  }
});
