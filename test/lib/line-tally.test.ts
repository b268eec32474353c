import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { escapeField } from '../../lib/records/escape.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import { LineTally } from '../../lib/sorting/line-tally.ts';
import { concat, SEED } from '../support/random.ts';

const texts = fc.string({ unit: fc.constantFrom(...'aab\0\x01\t\n\r\\é€😀'), maxLength: 40, size: 'max' });
const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

/** Every hand-over, with each line as often as it was counted. */
function tallied(fields, memoryBytes) {
  const rounds = [];
  const tally = new LineTally(memoryBytes, (chunks, countOf) => {
    const lines = String(concat(chunks)).split('\n').slice(0, -1);
    assert.equal(new Set(lines).size, lines.length);
    rounds.push(lines.flatMap((line, place) => Array(countOf(place)).fill(line)));
  });
  const out = new RecordWriter(tally.write);
  for (const field of fields) out.text(field).endLine();
  out.flush();
  tally.flush();
  return rounds;
}

test('a tally gives what a sort would', () => {
  const property = fc.property(
    fc.array(texts, { minLength: 1 }),
    fc.array(fc.nat(), { size: 'large' }),
    (all, picks) => {
      const fields = ['', ...picks.map((pick) => all[pick % all.length])];
      assert.deepEqual(tallied(fields, 1e6), [fields.map(escapeField).sort(byBytes)]);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 50 });
});

test('a full tally hands its lines over, and takes lines that are longer than its memory', () => {
  const fields = Array.from({ length: 60_000 }, (_, index) => String(index % 25_000).padEnd(index % 5 ? 0 : 22, '.'));
  fields.splice(30_000, 0, 'x'.repeat(400_000), 'x'.repeat(400_000));
  const rounds = tallied(fields, 50_000);
  assert.ok(rounds.length > 3);
  for (const lines of rounds) assert.deepEqual(lines, lines.toSorted());
  assert.deepEqual(rounds.flat().sort(), fields.sort());
});
