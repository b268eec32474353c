// The list of corrections is in order, and the verdict on a case can fail in each way that it should.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { CORRECTIONS } from './corrections.ts';
import { assertAcceptable } from './verdict.ts';

// The file that a correction names checks that it has such a case.
for (const correction of CORRECTIONS) {
  test(`the correction of ${correction.case} is whole`, () => {
    assert.match(readFileSync(new URL(correction.file, import.meta.url), 'utf8'), /^holdToRelease\(/m);
    assert.match(correction.reason, /\S/);
    assert.notEqual(correction.expected, undefined);
    const alike = CORRECTIONS.filter((other) => other.file === correction.file && other.case === correction.case);
    assert.equal(alike.length, 1, 'it is listed twice');
  });
}

const released = { code: 0, stdout: 'a\t1\nb\t2\n' };
const changed = { code: 0, stdout: 'a\t1\nb\t3\n' };

test('a case that is not listed must give what the release gave', () => {
  assertAcceptable({ ...released }, released);
  assert.throws(() => assertAcceptable(changed, released), /stdout, line 2: found 'b\\t3', wanted 'b\\t2'/);
  assert.throws(() => assertAcceptable({ ...released, code: 1 }, released), /code: found 1/);
  assert.throws(() => assertAcceptable({ ...released, stdout: `${released.stdout}\n` }, released), /line 4/);
  assert.throws(() => assertAcceptable({ ...released, more: 1 }, released), /more: found 1/);
});

test('a listed case must differ from the release, and give what is stated', () => {
  for (const expected of [changed, (old) => ({ ...old, stdout: old.stdout.replace('2', '3') })]) {
    const options = { correction: { expected } };
    assertAcceptable({ ...changed }, released, options);
    assert.throws(() => assertAcceptable({ ...released }, released, options), /gives what the release gave/);
    assert.throws(() => assertAcceptable({ ...changed, code: 2 }, released, options), /does not give what/);
  }
});

test('a result that may grow may gain fields, but not lose them or lengthen its lists', () => {
  const judge = (present) => assertAcceptable(present, { list: [{ a: 1 }] }, { mayGrow: true });
  judge({ list: [{ a: 1, b: 2 }], c: 3 });
  assert.throws(() => judge({ list: [{ b: 2 }] }), /list\.0\.a: found undefined/);
  assert.throws(() => judge({ list: [{ a: 1 }, { a: 1 }] }), /list\.1/);
});
