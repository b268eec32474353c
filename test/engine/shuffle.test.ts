import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { partitionsOf } from '../../engine/local/phase.ts';
import { gather } from '../../engine/shuffle/frame-output.ts';
import { joinParts } from '../../engine/shuffle/join.ts';
import { LineSorter } from '../../engine/shuffle/line-sorter.ts';
import { Merger } from '../../engine/shuffle/merge.ts';
import { fieldsEnd, partitionerFor } from '../../engine/shuffle/partition.ts';
import { Span } from '../../lib/bytes/span.ts';
import { scratch } from '../support/command.ts';
import { chunkSizes, concat, inChunks, randomSource } from '../support/random.ts';

// Lines are latin1 strings here, so that JavaScript's order is byte order.
const toBytes = (lines) => Buffer.from(lines.map((line) => `${line}\n`).join(''), 'latin1');
const toLines = (chunks) => concat(chunks).toString('latin1').split('\n').slice(0, -1);

function shuffle(lines, plan, memoryBytes, sizes = [4096]) {
  const folder = scratch();
  const sorter = new LineSorter(plan, memoryBytes, join(folder, 'spill'));
  for (const chunk of inChunks(toBytes(lines), sizes)) sorter.write(chunk);
  sorter.close();
  const { buffer } = sorter;
  const merger = new Merger(memoryBytes, join(folder, 'merge'));
  const partitions = partitionsOf(buffer.spills, plan.partitionCount).map((runs) => {
    const merged = toLines(gather(merger.open(runs), 'lines'));
    merger.close();
    return merged;
  });
  return { partitions, spills: buffer.spills.length, extraMerges: merger.extraMerges };
}

const line = fc.string({ unit: fc.constantFrom('\0', '\x01', '\t', '\r', 'a', 'b', 'aaaa', '\x80', '\xff') });
const lines = fc.array(line, { size: 'large', maxLength: 600 });

test('whole lines come out as a plain sort gives them, with spills forced', () => {
  fc.assert(
    fc.property(lines, fc.integer({ min: 500, max: 60_000 }), chunkSizes, (input, memoryBytes, sizes) => {
      const { partitions } = shuffle(input, { keyFields: 'line', partitionCount: 1 }, memoryBytes, sizes);
      assert.deepEqual(partitions[0], input.toSorted());
    }),
  );
});

test('each partition is sorted by key, no group is in two, and no line is lost', () => {
  fc.assert(
    fc.property(
      lines,
      fc.integer({ min: 1, max: 3 }),
      fc.integer({ min: 1, max: 5 }),
      (input, keyFields, partitionCount) => {
        const { partitions } = shuffle(input, { keyFields, partitionCount, partitionFields: 1 }, 3000);
        const leading = (text, count) => text.split('\t').slice(0, count).join('\t');
        for (const partition of partitions) {
          const keys = partition.map((text) => leading(text, keyFields));
          assert.deepEqual(keys, keys.toSorted());
        }
        const groups = partitions.flatMap((partition) => [...new Set(partition.map((text) => leading(text, 1)))]);
        assert.equal(new Set(groups).size, groups.length);
        assert.deepEqual(partitions.flat().sort(), input.toSorted());
      },
    ),
    { numRuns: 50 },
  );
});

test('many lines, long shared prefixes and lines larger than memory, through several merge passes', () => {
  const random = randomSource(1);
  const prefixes = ['', '\0\0\0\0\0', '   the same start of a line ', 'é'.repeat(700)];
  const input = Array.from({ length: 60_000 }, () => random.pick(prefixes) + random.below(10 ** random.below(7)));
  input.splice(100, 0, ...['b', 'a', '', 'a', 'c', 'ab', 'b', 'z'].map((end) => 'x'.repeat(300_000) + end));
  const plan = { keyFields: 'line', partitionCount: 1 };
  const small = shuffle(input, plan, 200_000);
  assert.ok(small.spills > 50 && small.extraMerges > 10, `${small.spills} spills, ${small.extraMerges} merges`);
  assert.deepEqual(small.partitions[0], input.toSorted());
  assert.deepEqual(shuffle(input, plan, 2 ** 26).partitions[0], input.toSorted());
});

test("partitions are Hadoop's", () => {
  const partitions = (text, keyFields, partitionFields) =>
    [3, 10].map((partitionCount) => {
      const span = Span.of(text);
      return partitionerFor({ keyFields, partitionCount, partitionFields })(span, fieldsEnd(span, keyFields));
    });
  const hashed = { '': [1, 1], a: [2, 8], hello: [2, 3], mapreduce: [0, 5], é: [2, 1], 日本語: [2, 5], '😀': [1, 6] };
  for (const [key, expected] of Object.entries(hashed)) assert.deepEqual(partitions(`${key}\tvalue`, 1), expected, key);
  assert.deepEqual(partitions('a\tb\tvalue', 2), [1, 5]);
  assert.deepEqual(partitions('hello\tx\tvalue', 2, 1), [1, 2]);
  assert.deepEqual(partitions('a\tb\tc\tvalue', 3, 2), [0, 4]);
  assert.deepEqual(partitions('日本語\tx', 2, 1), [1, 0]);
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
      concat(joinParts(paths, 'merge', join(folder, 'joined'))).equals(toBytes(expected)),
      `${partCount} parts`,
    );
  }
});
