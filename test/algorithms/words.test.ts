// The quick ways from text to terms, against the general ones.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import snowball from 'snowball-stemmers';
import { LANGUAGES } from '../../algorithms/text/languages.ts';
import { stem } from '../../algorithms/text/lexicons/english-stemmer.ts';
import { stopWordsOf } from '../../algorithms/text/lexicons/stop-words.ts';
import { createAnalyzer } from '../../algorithms/text/words.ts';
import { DIST } from '../support/command.ts';
import '../support/random.ts';

const PARTS =
  `a e i o u y Y b c d l ll m n r s ss t w x é 日 𝒜 A 7 ' 's gener commun arsen sky news inn succ ed eed ing ly ies ied us
  tion al ize ation ness ful ous ive ent ence able bli ogi li ic ate er ement ion`.split(/\s+/);

test("the English stemmer gives Snowball's stems, which stored indexes hold", () => {
  const reference = snowball.newStemmer('english');
  const words = fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 6 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(words, (word) => assert.equal(stem(word), reference.stem(word))),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 20_000) },
  );
});

test("the build's change to the other stemmers leaves their stems alone", () => {
  const { stemmerFor } = createRequire(import.meta.url)(join(DIST, 'lexicon-stemmers.cjs'));
  for (const [code, { name }] of Object.entries(LANGUAGES)) {
    const words = stopWordsOf(code).map((word, index, all) => all.at(index - 1) + word);
    assert.deepEqual(words.map(stemmerFor(name)), words.map(snowball.newStemmer(name).stem), name);
  }
});

test('Latin and Cyrillic text is cut as any other is', async () => {
  const letters = fc
    .oneof(fc.integer({ min: 0xa0, max: 0x180 }), fc.integer({ min: 0x400, max: 0x490 }))
    .map((code) => String.fromCodePoint(code));
  const texts = fc.string({ unit: fc.oneof(letters, fc.constantFrom(..."aZ7'’«—…")), minLength: 1, maxLength: 5 });
  for (const keepsCase of [false, true]) {
    const { words } = await createAnalyzer({ stopWords: [], 'keep-case': keepsCase });
    // An emoji is no word, and sends the text the general way.
    fc.assert(
      fc.property(texts, (text) => assert.deepEqual(words(text), words(`${text}😀`))),
      { numRuns: 10_000 },
    );
  }
});
