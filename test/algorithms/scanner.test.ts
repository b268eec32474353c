import assert from 'node:assert/strict';
import { readdirSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { IRREGULAR_WORDS } from '../../algorithms/text/english-stems.ts';
import { Scanner } from '../../algorithms/text/scanner.ts';
import { LONGEST_WORD_BYTES } from '../../algorithms/text/vocabulary.ts';
import { WordCounts } from '../../algorithms/text/word-counts.ts';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { readValues } from '../../lib/options.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import { rowsOf, scratch } from '../support/command.ts';
import { plainWords, tally } from '../support/plain.ts';
import { chunkSizes, inChunks, randomSource, randomText } from '../support/random.ts';

const analyzerFor = (options) => loadAnalyzer(readValues(wordOptions, options), {});

/** The lines that a word count writes, as pairs. */
function countedLines(analyzer, text, sizes = [65_536], memoryBytes = 2 ** 24, sharedFolder = undefined) {
  let lines = '';
  const out = new RecordWriter((chunk) => {
    lines += chunk;
  });
  const counts = new WordCounts({ out, memoryBytes, sharedFolder }, analyzer);
  for (const chunk of inChunks(Buffer.from(text), sizes)) counts.text(chunk, 0, chunk.length);
  counts.end();
  counts.finish();
  return rowsOf(lines).map(([word, count]) => [unescapeField(word), Number(count)]);
}

const scan = (...args) => tally(countedLines(...args).flatMap(([word, count]) => Array(count).fill(word)));

const PARTS = [
  ...`aAbZ09_-.\\'’  \t\n\0\x01\u00a0éÉßΣж—😀\u2028`,
  'e\u0301',
  '=\u0338 ',
  'abcdefghijk',
  'mnopqrstuvwxyz',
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
  const text = `${randomText(randomSource(1), 20_000, 50_000)} generously generous Ahab's l'été ete ca the THE agreed agre`;
  const choices = [
    {},
    { stem: true },
    { language: 'fr', 'fold-accents': true },
    { 'keep-case': true, 'min-length': 3 },
    { 'keep-case': true, language: 'en' },
    { 'min-length': 2, language: 'en', stem: true },
    { 'drop-numbers': true },
    { lemmatize: true },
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
      const text = chosen.join(' ');
      const counted = countedLines(analyzer, text, [100], 2 ** 16);
      assert.deepEqual(counted.sort(), [...tally(analyzer.terms(text))].sort());
    }),
    { numRuns: 100 },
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

test('words of every length around the size of a key, and as many runs as a slice can hold, are told apart', async () => {
  const analyzer = await analyzerFor({});
  const words = Array.from({ length: 70 }, (_, length) =>
    ['a', 'b', 'é'].map((last) => 'a'.repeat(length) + last),
  ).flat();
  for (const text of [[...words, ...words].join(' '), 'a b '.repeat(20_000), 'a\u00a0'.repeat(400_000)]) {
    assert.deepEqual(scan(analyzer, text), tally(plainWords(text)));
  }
});

test('each document gets its own terms, in the order of its text', async () => {
  const analyzer = await analyzerFor({ language: 'en' });
  fc.assert(
    fc.property(fc.array(awkwardText), fc.constantFrom(2 ** 16, 2 ** 24), (texts, memoryBytes) => {
      const found = [[]];
      const scanner = new Scanner(
        analyzer,
        { memoryBytes },
        {
          code: kernelCode('scanner'),
          bytesPerTerm: 0,
          regions: () => ({}),
          onSlice(termsEnd, endedCount) {
            const { at, words, memory, run } = scanner.kernel;
            const ends = [...words.subarray(at.documentEnds / 4).slice(0, endedCount), termsEnd];
            for (const [index, end] of ends.entries()) {
              if (index > 0) found.push([]);
              for (const term of words.subarray((ends[index - 1] ?? at.terms) / 4, end / 4)) {
                found
                  .at(-1)
                  .push(memory.bytes.toString('utf8', run.nameText(term), run.nameText(term) + run.nameLength(term)));
              }
            }
          },
        },
      );
      for (const bytes of texts.map((text) => Buffer.from(text))) {
        scanner.feed(bytes, 0, bytes.length);
        scanner.endDocument();
      }
      scanner.finish();
      assert.deepEqual(found, [...texts.map(analyzer.terms), []]);
    }),
  );
});

test('a task does not stem the words that another has stemmed, and ignores a record that is cut short', async () => {
  const stemmer = await analyzerFor({ stem: true, language: 'de' });
  const text = randomText(randomSource(2), 30_000, 50_000);
  const folder = scratch();
  function askedCount() {
    let count = 0;
    const terms = (run) => {
      count++;
      return stemmer.terms(run);
    };
    assert.deepEqual(scan({ ...stemmer, terms }, text, [65_536], 2 ** 24, folder), tally(stemmer.terms(text)));
    return count;
  }
  const first = askedCount();
  const path = join(
    folder,
    readdirSync(folder, { recursive: true }).find((name) => name.includes('/')),
  );
  truncateSync(path, statSync(path).size - 1);
  const second = askedCount();
  assert.ok(first > 5000 && second > 0 && second < first / 5, `${first} and then ${second} words`);
  assert.equal(askedCount(), 0);
  const other = await analyzerFor({ stem: true, language: 'fr' });
  assert.deepEqual(scan(other, text, [65_536], 2 ** 24, folder), tally(other.terms(text)));
});

test("the kernel's English stems are the library's, for any chain of suffixes", async () => {
  const random = randomSource(3);
  const starts = [
    ...'abeloswxyy7',
    ...'gener commun arsen hop sk tr ag proc succ inn out by_ .'.split(' '),
    ...IRREGULAR_WORDS,
  ];
  const suffixes =
    `s ss us sses ied ies eed eedly ed edly ing ingly at bl iz bb tt ll y ly e l tional enci ancy ably ently izer
    ization ational ation ator alism ality ally fulness ously ousness iveness ivity bility logy ogi fully lessly cli alize
    icate icity ical ful ness ative al ance ence er ic able ible ant ement ment ent ism ate ity ous ive ize sion tion ion`.split(
      /\s+/,
    );
  const some = (parts, most) => Array.from({ length: random.below(most + 1) }, () => random.pick(parts)).join('');
  const text = Array.from({ length: 150_000 }, () => some(starts.slice(0, 24), 3) + some(suffixes, 3)).join(' ');
  const more = `${text} ${starts.join(' ')} ${starts.join('s ')} ${'re'.repeat(29)}lating ${'re'.repeat(30)}lating`;
  const analyzer = await analyzerFor({ stem: true, language: 'en', tokens: 'whitespace' });
  assert.equal(analyzer.plainWords, 'stemmed as English');
  assert.deepEqual(scan(analyzer, more, [65_536], 2 ** 22), tally(analyzer.terms(more)));
});
