import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { unpack } from '../../formats/readers/parquet/codecs.ts';
import readParquet from '../../formats/readers/parquet.ts';
import { assertRefused, millrace, output, ROOT, shell } from '../support/command.ts';
import { randomSource } from '../support/random.ts';
import { converted, formatName, recordsOf, refusal } from '../support/table-readers.ts';

const cwd = join(ROOT, 'test/formats/samples/parquet');
const sample = (name) => readFileSync(join(cwd, `${name}.parquet`));
const read = async (name, options) => recordsOf(await converted(readParquet, sample(name), options));

const ROWS = Array.from({ length: 40 }, (_, n) => ({
  id: n,
  text: n % 7 === 3 ? null : `mill "${n % 9}"\ncafé `.repeat(n % 4),
  tags: n % 5 === 4 ? null : ['tea', null, 'jam'].slice(0, n % 5),
  meta: n % 6 === 5 ? null : { even: n % 2 === 0, grid: [[n], []].slice(0, n % 3) },
}));

test('Parquet is recognised by its content', () => {
  assert.equal(formatName(sample('snappy')), 'a Parquet file');
  assert.equal(formatName('PAR1 is a receptor.\n'), undefined);
});

test('every codec, encoding and version of page gives the same rows', async () => {
  for (const name of ['pages', 'snappy', 'gzip', 'brotli', 'zstd', 'lz4', 'deltas'])
    assert.deepEqual(await read(name), ROWS, name);
});

test('each type is written exactly', async () => {
  const warnings = [];
  assert.equal(
    await converted(readParquet, sample('types'), { warnings }),
    '{"long":-9223372036854775807,"unsigned":18446744073709551615,"price":-0.05,"float":0.1,"nan":null,' +
      '"day":"2024-02-29","time":"01:02:03","at":"1970-01-01T00:00:01.000000001Z","bytes":"café","image":null,"map":{"1":"a"}}\n',
  );
  assert.match(String(warnings), /^input: the column "image" has values that are not UTF-8/);
  assert.deepEqual(await read('int96'), [{ at: '1969-12-31T23:59:59.250' }]);
  assert.deepEqual(
    await read('duckdb'),
    [1, 2, 3].map((less) => ({ n: 2 ** 32 - less, u: '00000000-0000-4000-8000-00000000000a' })),
  );
});

test('the parts are even, and together are the whole', async () => {
  for (const count of [2, 3, 7, 41]) {
    const parts = [];
    for (let index = 0; index < count; index++) parts.push(await read('pages', { part: { index, count } }));
    assert.deepEqual(parts.flat(), ROWS);
    assert.ok(parts.every((part) => part.length <= Math.ceil(ROWS.length / count)));
  }
});

test('columns that the job does not look for are left out', async () => {
  const names = async (...fields) => Object.keys((await read('snappy', { fields }))[0]);
  assert.deepEqual(await names('TEXT', 'meta.even', 'body'), ['text', 'meta']);
  assert.deepEqual(await names('body'), Object.keys(ROWS[0]));
  assert.deepEqual(await names('id', '3'), Object.keys(ROWS[0]));
});

test('a file that is cut short or fails a checksum is refused', async () => {
  await assert.rejects(converted(readParquet, sample('snappy').subarray(0, -1)), refusal(/^input: .* cut short/));
  await assert.rejects(converted(readParquet, sample('snappy').fill(9, 60, 61)), refusal(/fails its checksum/));
});

test('Snappy gives what its elements say, however long and far they are', () => {
  const random = randomSource(1);
  for (const [longest, furthest] of [
    [300, 65_535],
    [200_000, 65_535],
    [300, 1e6],
  ]) {
    const elements = [];
    const bytes = [];
    while (bytes.length < 700_000) {
      const literal = Array.from({ length: 1 + random.below(random.pick([8, 60, longest])) }, () => random.below(256));
      const last = literal.length - 1;
      elements.push(last < 60 ? [last << 2] : [62 << 2, last, last >> 8, last >> 16], literal);
      for (const byte of literal) bytes.push(byte);
      const distance = 1 + random.below(Math.min(bytes.length, random.pick([3, 40, 2000, furthest])));
      const length = 1 + random.below(64);
      if (distance < 2048 && length >= 4 && length < 12)
        elements.push([1 | ((length - 4) << 2) | ((distance >> 8) << 5), distance]);
      else if (distance < 65_536) elements.push([2 | ((length - 1) << 2), distance, distance >> 8]);
      else elements.push([3 | ((length - 1) << 2), distance, distance >> 8, distance >> 16, 0]);
      for (let done = 0; done < length; done++) bytes.push(bytes[bytes.length - distance]);
    }
    const size = bytes.length;
    const packed = Buffer.concat(
      [[size | 128, (size >> 7) | 128, size >> 14], ...elements].map((element) => Buffer.from(element)),
    );
    assert.ok(unpack('SNAPPY', packed, size).equals(Buffer.from(bytes)));
  }
});

test("LZ4 is read with and without Hadoop's sizes", () => {
  const block = [0x21, 0x61, 0x62, 2, 0, 0x10, 0x63];
  for (const bytes of [block, [0, 0, 0, 8, 0, 0, 0, 7, ...block]])
    assert.equal(String(unpack('LZ4', Buffer.from(bytes), 8)), 'abababac');
});

test('a job reads Parquet from a file and from a pipe', () => {
  const counts = output('wordcount snappy.parquet', { cwd });
  assert.match(
    counts,
    new RegExp(
      `^café\t${
        ROWS.map(({ text }) => text)
          .join()
          .split('café').length - 1
      }$`,
      'm',
    ),
  );
  assert.equal(output('wordcount -', { input: sample('zstd') }), counts);
  assertRefused(millrace('wordcount -', { input: sample('zstd').subarray(0, 500) }), /cut short/);
});

test('a row past the limit is refused in bounded memory', () => {
  assertRefused(
    shell('ulimit -v 4000000; $M wordcount long-row.parquet --text-field texts', { cwd, timeout: 120_000 }),
    /a row is longer than 64.0 MiB/,
  );
});
