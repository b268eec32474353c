import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { appendAsBase64, appendFromBase64 } from '../../lib/bytes/base64.ts';
import { ByteMap } from '../../lib/bytes/byte-map.ts';
import { findByte, Span } from '../../lib/bytes/span.ts';
import { Fraction } from '../../lib/fraction.ts';
import { escapeField, unescapeField } from '../../lib/records/escape.ts';
import { Values } from '../../lib/records/groups.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { fallingKey, risingKey } from '../../lib/records/number-text.ts';
import { Spool } from '../../lib/records/spool.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import { TopScores } from '../../lib/top-scores.ts';
import { byBytes } from '../support/plain.ts';
import { chunkSizes, inChunks, randomSource } from '../support/random.ts';

const fewBytes = fc.array(fc.constantFrom(0, 1, 9, 10, 11, 0x7f, 0x80, 0xff), { size: 'medium' }).map(Buffer.from);
const line = fc.string({ unit: fc.constantFrom('a', '\t', '\r', 'é', '\u2028'), size: 'medium' });

function spanOf(bytes) {
  const span = new Span();
  span.appendChunk(bytes);
  return span;
}

function drain(reader) {
  const lines = [];
  while (reader.next()) lines.push(reader.line.toString());
  return lines;
}

test('spans compare as Buffer.compare does', () => {
  fc.assert(
    fc.property(fewBytes, fewBytes, fewBytes, (prefix, ...tails) => {
      const [a, b] = tails.map((tail) => Buffer.concat([prefix, tail]));
      assert.equal(Math.sign(spanOf(a).compare(spanOf(b))), Buffer.compare(a, b));
    }),
  );
});

test('findByte agrees with indexOf, near and far, and leaves the bytes alone', () => {
  fc.assert(
    fc.property(fc.nat(300), fewBytes, fc.nat(400), (gap, tail, limit) => {
      const bytes = Buffer.concat([Buffer.alloc(gap, 0x0b), tail]);
      const end = Math.min(limit, bytes.length);
      const span = spanOf(bytes);
      const expected = bytes.subarray(0, end).indexOf(10);
      assert.equal(findByte(span, 10, 0, end), expected < 0 ? end : expected);
      assert.deepEqual(span.content(), bytes);
    }),
  );
});

test('lines do not depend on where chunks are cut, and only LF ends one', () => {
  fc.assert(
    fc.property(fc.array(line), chunkSizes, (lines, sizes) => {
      const bytes = Buffer.from([...lines, 'no line end'].join('\n'));
      assert.deepEqual(drain(new LineReader(inChunks(bytes, sizes))), [...lines, 'no line end']);
    }),
  );
});

test('line ends are counted as split counts them', () => {
  fc.assert(
    fc.property(fewBytes, fc.nat(3000), (bytes, times) => {
      const repeated = Buffer.concat(Array(times).fill(bytes));
      assert.equal(countLineEnds(repeated), repeated.toString('latin1').split('\n').length - 1);
    }),
  );
});

test("a key's records are the same one by one, in bulk or left unread, wherever chunks are cut", () => {
  const key = fc.string({ unit: fc.constantFrom('a', 'b', 'sixteen bytes . '), maxLength: 3 });
  const value = fc.constantFrom('', '\t1', '\tx\ty', `\t${'v'.repeat(140_000)}`);
  fc.assert(
    fc.property(fc.array(fc.tuple(key, value), { maxLength: 25 }), chunkSizes, fc.nat(2), (records, sizes, turn) => {
      const lines = records.map((record) => `${record.join('')}\n`).sort();
      const values = new Values().begin(inChunks(Buffer.from(lines.join('')), [...sizes, 5000]));
      for (const [index, wanted] of [...new Set(records.map(([name]) => name))].sort().entries()) {
        assert.ok(values.nextKey());
        assert.equal(values.key.toString(), wanted);
        if ((index + turn) % 3 === 0) continue;
        const next =
          (index + turn) % 3 === 1 ? () => values.next() && `${values.line}\n` : () => values.nextLines()?.toString();
        let found = '';
        for (let text = next(); text; text = next()) found += text;
        assert.ok(found === lines.filter((text) => text.split(/[\t\n]/, 1)[0] === wanted).join(''));
      }
      assert.ok(!values.nextKey());
    }),
  );
});

test('the threshold of the best scores is the one that sorting finds', () => {
  fc.assert(
    fc.property(
      fc.array(fc.oneof(fc.integer(), fc.double({ noNaN: true }))),
      fc.integer({ min: 1, max: 9 }),
      (scores, limit) => {
        const best = new TopScores(limit, 100);
        for (const score of scores) best.add(score);
        assert.equal(
          best.threshold,
          (scores.toSorted((a, b) => (a < b ? 1 : a > b ? -1 : 0))[limit - 1] ?? -Infinity) + 0,
        );
      },
    ),
  );
});

test('a spool gives its lines back any number of times, from memory or from disk', () => {
  fc.assert(
    fc.property(fc.array(fc.array(line)), fc.integer({ min: 1, max: 400 }), (batches, limit) => {
      const spool = new Spool(limit);
      for (const lines of batches) {
        for (const text of lines) spool.add(Span.of(text));
        for (const _ of [1, 2]) {
          spool.rewind();
          assert.deepEqual(drain(spool), lines);
        }
        spool.clear();
      }
    }),
  );
});

test('escaping removes separators and can be undone', () => {
  assert.equal(escapeField('a\tb\\n\r\n'), 'a\\tb\\\\n\\r\\n');
  const text = fc.string({ unit: fc.constantFrom('\\', 't', 'n', '\t', '\n', '\r') });
  fc.assert(fc.property(text, (value) => unescapeField(escapeField(value)) === value));
});

test('numbers are written as String writes them', () => {
  const random = randomSource(1);
  const spread = () => 10 ** (random.next() * 26 - 17);
  const values = [0, -0, 1, -1, 2 ** 31, 2 ** 53, 1e21, 5e-324, -1.2345678901234567e-6, Number.MAX_VALUE];
  for (let round = 0; round < 40_000; round++) {
    const nearPowerOfTen = 10 ** (random.below(25) - 17) * (1 + (random.below(41) - 20) * 2 ** -53);
    const short = Number(spread().toPrecision(1 + random.below(17)));
    values.push(
      spread(),
      short,
      nearPowerOfTen,
      2 ** (random.below(60) - 30),
      random.below(999) / (1 + random.below(999)),
    );
  }
  let text = '';
  const writer = new RecordWriter((chunk) => {
    text += chunk;
  });
  for (const value of values) writer.number(value).endLine();
  writer.flush();
  for (const [index, written] of text.trimEnd().split('\n').entries()) assert.equal(written, String(values[index]));
});

test('sortable keys sort as their numbers do', () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  const falling = (value) => fallingKey(value).toString();
  const order = (a, b) => Number(a > b) - Number(a < b);
  fc.assert(fc.property(finite, finite, (a, b) => byBytes(falling(a), falling(b)) === order(b, a)));
  fc.assert(
    fc.property(
      fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
      fc.integer({ min: 1, max: 52 }),
      (a, bit) => byBytes(falling(a * (1 + 2 ** -bit)), falling(a)) < 0,
    ),
  );
  const whole = fc.oneof(fc.nat(200), fc.maxSafeNat());
  fc.assert(fc.property(whole, whole, (a, b) => byBytes(risingKey(a), risingKey(b)) === order(a, b)));
  assert.equal(falling(-0), falling(0));
});

test('a ByteMap behaves as a Map, through growth and with keys that share long prefixes', () => {
  const random = randomSource(2);
  const [fast, plain] = [new ByteMap(), new Map()];
  for (let round = 1; round < 150_000; round++) {
    const key = 'éabcdefghijklmnopqrstuvwxyz'.slice(0, random.below(24)) + random.below(5000);
    const span = Span.of(key);
    assert.equal(fast.get(span, 0, span.end), plain.get(key) ?? 0);
    if (plain.has(key)) continue;
    fast.add(span, 0, span.end, round);
    plain.set(key, round);
  }
  assert.equal(fast.size, plain.size);
});

test('shares are exact', () => {
  assert.equal(Fraction.parse('0.28').ceilOf(25), 7);
  assert.equal(Fraction.parse('29%').floorOf(100), 29);
  assert.equal(Fraction.parseShare('1.01'), undefined);
  assert.equal(Fraction.parse('.'), undefined);
});

test("base64 is Node's own, both ways, after whatever the target holds", () => {
  fc.assert(
    fc.property(fewBytes, fc.uint8Array({ maxLength: 200, size: 'max' }), (before, bytes) => {
      const [text, decoded] = [spanOf(before), spanOf(before)];
      const source = spanOf(Buffer.concat([before, bytes, Buffer.of(0xff, 0xff)]));
      appendAsBase64(text, source.point(source, before.length, before.length + bytes.length));
      assert.deepEqual(text.content(), Buffer.concat([before, Buffer.from(Buffer.from(bytes).toString('base64'))]));
      appendFromBase64(decoded, text.point(text, before.length, text.end));
      assert.deepEqual(decoded.content(), Buffer.concat([before, bytes]));
    }),
    { numRuns: 500 },
  );
});
