import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { Span } from '../../lib/bytes/span.ts';
import { parseKeySpecs } from '../../streaming/job/key-specs.ts';
import { cut } from '../../streaming/job/splits.ts';
import { FieldRanges, hashOfFields } from '../../streaming/task/key-fields.ts';
import { readRange } from '../../streaming/task/read-input.ts';
import { RecordSplitter } from '../../streaming/task/record-splitter.ts';
import { appendFields } from '../../streaming/task/sort-keys.ts';
import { scratch } from '../support/command.ts';
import { chunkSizes, inChunks } from '../support/random.ts';

const texts = fc.string({ unit: fc.constantFrom('a', 'b', '\r', '\n', '<', '>'), maxLength: 60, size: 'max' });
const delimiters = fc.constantFrom(undefined, '<>', '\n', 'a<>');

function plainRecords(text, delimiter) {
  const records = text.split(delimiter ?? /\r\n|\r|\n/);
  return records.at(-1) === '' ? records.slice(0, -1) : records;
}

test('records end where a plain split says, for any chunks', () => {
  const property = fc.property(texts, delimiters, chunkSizes, (text, delimiter, sizes) => {
    const splitter = new RecordSplitter(delimiter);
    const found = [];
    for (const chunk of [...Array.from(inChunks(Buffer.from(text), sizes), (chunk) => Buffer.from(chunk)), undefined]) {
      if (chunk) splitter.push(chunk);
      else splitter.finish();
      while (splitter.next()) found.push(splitter.record.toString());
    }
    assert.deepEqual(found, plainRecords(text, delimiter));
  });
  fc.assert(property, { numRuns: 500 });
});

test('each record belongs to exactly one split', async () => {
  const property = fc.asyncProperty(
    texts,
    delimiters,
    fc.integer({ min: 1, max: 20 }),
    async (text, delimiter, splitBytes) => {
      const path = join(scratch({ text }), 'text');
      const found = [];
      for (const range of cut({ path, size: text.length }, splitBytes)) {
        for await (const pairs of readRange(range, { delimiter }, false, () => {}))
          while (pairs.next()) found.push(pairs.value.toString());
      }
      assert.deepEqual(found, plainRecords(text, delimiter));
    },
  );
  await fc.assert(property, { numRuns: 200 });
});

const rangesOf = (options, separator = '\t') =>
  new FieldRanges({ separator, specs: parseKeySpecs(options, assert.fail) });

test("key fields hash as Hadoop's do", () => {
  for (const [options, key, hash, separator] of [
    ['-k1,1', 'hello\tx', 99162322],
    ['-k1,1 -k2,2', 'a\tb\tc', 3105],
    ['-k2,2', 'hello', 0],
    ['-k1.2,1.4', 'ab\tcd', 94556],
    ['-k1,2', '11.12.1.2', 46758063, '.'],
    ['', '日本語', 25921943],
  ]) {
    assert.equal(hashOfFields(rangesOf(options, separator), Span.of(key)), hash);
  }
});

test('sort keys give the order of a plain comparison by a falling number and then by text', () => {
  const keys = fc.tuple(
    fc.integer({ min: -3000, max: 3000 }),
    fc.constantFrom(1, 100),
    fc.constantFrom('a', 'a\0', 'ab', 'b'),
  );
  const ranges = rangesOf('-k1,1nr -k2');
  const sortKey = ([number, scale, text]) => {
    const target = new Span();
    assert.ok(appendFields(target, ranges, Span.of(`${(number / scale).toFixed(scale > 1 ? 2 : 0)}\t${text}`)));
    return target;
  };
  const property = fc.property(keys, keys, (a, b) => {
    const expected = b[0] / b[1] - a[0] / a[1] || Buffer.compare(Buffer.from(a[2]), Buffer.from(b[2]));
    assert.equal(Math.sign(sortKey(a).compare(sortKey(b))), Math.sign(expected));
  });
  fc.assert(property, {
    numRuns: 2000,
    examples: [
      [
        [3, 1, 'b'],
        [300, 100, 'a'],
      ],
    ],
  });
});
