import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { LONGEST_WORD_BYTES } from '../../algorithms/text/scanner.ts';
import { WordCounts } from '../../algorithms/text/word-counts.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { readValues } from '../../lib/options.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { plainWords, tally } from '../support/plain.ts';
import { chunkSizes, inChunks, randomSource, randomText } from '../support/random.ts';

const analyzerFor = (options) => loadAnalyzer(readValues(wordOptions, options), {});

function scan(analyzer, text, sizes = [65_536], memoryBytes = 2 ** 24) {
  const words = [];
  const counts = new WordCounts(analyzer, memoryBytes, (word, count) => {
    for (let left = count; left > 0; left--) words.push(unescapeField(word.toString()));
  });
  for (const chunk of inChunks(Buffer.from(text), sizes)) counts.text(chunk, 0, chunk.length);
  counts.end();
  counts.flush();
  return tally(words);
}

const PARTS = [
  ...`aAbZ09_-.\\'’  \t\n\0\x01\u00a0éÉßΣж—😀\u2028`,
  'e\u0301',
  '=\u0338 ',
  'abcdefghijk',
  'हिन्दी',
  ' 阴天 ',
];
const awkwardText = fc.string({ unit: fc.constantFrom(...PARTS), size: 'medium' });

for (const rule of ['words', 'whitespace', 'sklearn']) {
  test(`--tokens ${rule}: the scanner finds what a regular expression finds`, async () => {
    const analyzer = await analyzerFor({ tokens: rule });
    fc.assert(
      fc.property(awkwardText, chunkSizes, fc.constantFrom(300, 2 ** 20), (text, sizes, memoryBytes) => {
        assert.deepEqual(scan(analyzer, text, sizes, memoryBytes), tally(plainWords(text, rule)));
      }),
      { numRuns: 300 },
    );
  });
}

test('remembering runs changes nothing, whatever the options and the memory', async () => {
  const text = `${randomText(randomSource(1), 20_000, 50_000)} generously generous Ahab's l'été the THE agreed agre`;
  const choices = [
    {},
    { stem: true },
    { language: 'fr', 'fold-accents': true },
    { 'keep-case': true, 'min-length': 3 },
  ];
  for (const options of choices) {
    const analyzer = await analyzerFor(options);
    const expected = tally(analyzer.terms(text));
    for (const memoryBytes of [50_000, 2 ** 26])
      assert.deepEqual(scan(analyzer, text, [30_000], memoryBytes), expected);
  }
});

test('a term keeps one number, even where it is also a word that means something else', async () => {
  const words = ['agreed', 'agree', 'agre', 'agr', 'agrée', 'doing', 'dos', 'do', "do's", 'bs', 'b', 'x'.repeat(70)];
  const analyzer = await analyzerFor({ language: 'en', stem: true, 'fold-accents': true });
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words, `${'x'.repeat(70)}é`, `${'x'.repeat(70)}e`)), (chosen) => {
      const counted = [];
      const counts = new WordCounts(analyzer, 2 ** 16, (word, count) => counted.push([word.toString(), count]));
      const text = Buffer.from(chosen.join(' '));
      counts.text(text, 0, text.length);
      counts.end();
      counts.flush();
      assert.deepEqual(counted.sort(), [...tally(analyzer.terms(text.toString()))].sort());
    }),
    { numRuns: 300 },
  );
});

test('a run longer than the word limit is fine if punctuation outside ASCII breaks it up', async () => {
  const repeats = LONGEST_WORD_BYTES / 4;
  const counts = scan(await analyzerFor({}), 'да—нет…'.repeat(repeats), [9973]);
  assert.deepEqual(Object.fromEntries(counts), { да: repeats, нет: repeats });
});

test('a word may be as long as the limit, and no longer', async () => {
  const analyzer = await analyzerFor({});
  const word = 'g'.repeat(LONGEST_WORD_BYTES);
  assert.equal(scan(analyzer, `a ${word} b`).get(word), 1);
  assert.throws(() => scan(analyzer, `a ${word}g b`), /longer than 1.0 MiB/);
});
