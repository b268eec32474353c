import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { addExactly, mergeExactly, rounded } from '../../lib/exact-sum.ts';
import { keyText, parseKey, reversedKeyText } from '../../pipelines/typed/keys.ts';
import '../support/random.ts';

const number = fc
  .oneof(fc.integer({ min: -3, max: 3 }), fc.double({ noNaN: true, noDefaultInfinity: true }))
  .map((x) => x + 0);
const string = fc.string({ unit: fc.constantFrom(...'\0\x01\x02\t\n !\\aé\uffff😀'), maxLength: 4 });
const part = fc.oneof(number, string);
const key = fc.oneof(part, fc.array(part, { maxLength: 3 }));

const bytesOrder = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const kindOf = (value) => ['object', 'number', 'string'].indexOf(typeof value);

function plainOrder(a, b) {
  if (kindOf(a) !== kindOf(b)) return Math.sign(kindOf(a) - kindOf(b));
  if (typeof a === 'number') return a < b ? -1 : Number(a > b);
  if (typeof a === 'string') return bytesOrder(a, b);
  const orders = a.slice(0, b.length).map((one, at) => plainOrder(one, b[at]));
  return orders.find(Boolean) ?? Math.sign(a.length - b.length);
}

test('keys come back as they went in, and their text sorts as they do, whatever follows it', () => {
  const property = fc.property(key, key, (a, b) => {
    assert.deepEqual(parseKey(keyText(a)), a);
    assert.doesNotMatch(keyText(a), /[\0\t\n\r]/);
    const order = plainOrder(a, b);
    assert.equal(bytesOrder(`${keyText(a)}~`, `${keyText(b)}\t`), order || 1);
    assert.equal(bytesOrder(reversedKeyText(b), reversedKeyText(a)), order);
  });
  fc.assert(property, { numRuns: 5000 });
});

test('a sum is the exact one, rounded once, however its terms are grouped', () => {
  // Each is a whole number of 2^-80ths, so a bigint is the plain twin.
  const term = fc
    .tuple(
      fc.oneof(fc.maxSafeInteger(), fc.constantFrom(1, -1, 3)),
      fc.constantFrom(0, 0, -80, -53, -54, -1, 53, 54, 60),
    )
    .map(([digits, power]) => ({ value: digits * 2 ** power, exact: BigInt(digits) << BigInt(power + 80) }));
  const property = fc.property(fc.array(fc.array(term, { maxLength: 5 }), { maxLength: 4 }), (groups) => {
    const sums = groups.map((terms) => JSON.stringify(terms.reduce((sum, { value }) => addExactly(sum, value), 0)));
    const exact = groups.flat().reduce((sum, { exact }) => sum + exact, 0n);
    assert.equal(rounded(sums.reduce((a, b) => mergeExactly(a, JSON.parse(b)), 0)), Number(exact) / 2 ** 80);
  });
  fc.assert(property, { numRuns: 5000 });
});
