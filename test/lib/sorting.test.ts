import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { LineBatcher, LONGEST_LINE_BYTES } from '../../lib/records/line-batches.ts';
import { partitionsOf } from '../../lib/sorting/runs.ts';
import { chunkSizes, randomSource } from '../support/random.ts';
import { merged, spillsOf } from '../support/sorting.ts';

function shuffle(lines, plan, memoryBytes, sizes) {
  const spills = spillsOf(lines, plan, memoryBytes, sizes);
  const results = partitionsOf(spills, plan.partitionCount).map((runs) => merged(runs, memoryBytes));
  return { partitions: results.map(({ lines }) => lines), spills: spills.length, extraMerges: results[0].extraMerges };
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

test('keys that share more than a merge code can tell, and lines that outgrow the kernel, are sorted', () => {
  const random = randomSource(3);
  const stems = [49_130, 49_139, 49_140, 49_146, 60_000].map((length) => 'k'.repeat(length));
  const ends = ['', '\0', 'a', 'ab', 'kkkkkk', 'z'];
  const input = Array.from({ length: 150 }, () => random.pick(stems) + random.pick(ends) + random.pick(ends));
  input.splice(70, 0, `${'k'.repeat(3_000_000)}b`, 'j', `${'k'.repeat(3_000_000)}a`, 'k'.repeat(7_000_000));
  const [lines] = shuffle(input, { keyFields: 'line', partitionCount: 1 }, 400_000, [100_000]).partitions;
  assert.ok(lines.join('\n') === input.toSorted().join('\n'));
});

test('sorted and falling input, and equal keys, keep their order within a spill', () => {
  const rising = Array.from({ length: 5000 }, (_, index) => `${String(index >> 2).padStart(12, '0')}\t${index}`);
  const byKey = (a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10);
  for (const input of [rising, rising.toReversed()]) {
    assert.deepEqual(shuffle(input, { keyFields: 1, partitionCount: 1 }, 2 ** 24).partitions[0], input.toSorted(byKey));
  }
});

test('a line past the limit is refused before it is held whole', () => {
  const batcher = new LineBatcher();
  const chunk = Buffer.alloc(2 ** 26, 'x');
  assert.throws(() => {
    for (let total = 0; total <= LONGEST_LINE_BYTES; total += chunk.length) Array.from(batcher.batchesOf(chunk));
  }, /a line is longer than 512.0 MiB/);
});

test("partitions are Hadoop's", () => {
  const partitions = (text, keyFields, partitionFields) =>
    [3, 10].map((partitionCount) => {
      const [{ offsets }] = spillsOf(
        [Buffer.from(text).toString('latin1')],
        { keyFields, partitionCount, partitionFields },
        1000,
      );
      return offsets.lastIndexOf(0);
    });
  const hashed = { '': [1, 1], a: [2, 8], hello: [2, 3], mapreduce: [0, 5], é: [2, 1], 日本語: [2, 5], '😀': [1, 6] };
  for (const [key, expected] of Object.entries(hashed)) assert.deepEqual(partitions(`${key}\tvalue`, 1), expected, key);
  assert.deepEqual(partitions('a\tb\tvalue', 2), [1, 5]);
  assert.deepEqual(partitions('hello\tx\tvalue', 2, 1), [1, 2]);
  assert.deepEqual(partitions('a\tb\tc\tvalue', 3, 2), [0, 4]);
  assert.deepEqual(partitions('日本語\tx', 2, 1), [1, 0]);
});
