import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { StringMap } from '../../pipelines/typed/string-map.ts';
import '../support/random.ts';

const key = fc.string({ unit: fc.constantFrom(...'\0abé😀'), maxLength: 4 });

test('a StringMap gives what a Map does', () => {
  const property = fc.property(fc.array(fc.tuple(key, key), { maxLength: 400, size: 'max' }), (steps) => {
    const [fast, plain] = [new StringMap(), new Map()];
    for (const [value, [written, read]] of steps.entries()) {
      for (const map of [fast, plain]) map.set(written, value);
      assert.equal(fast.get(read), plain.get(read));
    }
    for (const [written, value] of plain) assert.equal(fast.get(written), value);
  });
  fc.assert(property);
});

test('keys stay apart when there are so many that some share a hash', () => {
  const keys = Array.from({ length: 300_000 }, (_, number) => `customer ${number}`);
  const map = new StringMap();
  for (const one of keys) map.set(one, one);
  assert.deepEqual(
    keys.filter((one) => map.get(one) !== one),
    [],
  );
});
