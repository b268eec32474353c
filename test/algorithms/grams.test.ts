// The programs with --ngrams and --cutoff against their plain twins, on kernels that assert their bounds.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { wordOptions } from '../../algorithms/text/word-options.ts';
import { loadAnalyzer } from '../../algorithms/text/words.ts';
import { readValues } from '../../lib/options.ts';
import { assertSameLines, scratch } from '../support/command.ts';
import { plainJobs } from '../support/plain.ts';
import { runProgram, sorted } from '../support/programs.ts';
import { randomSource, randomText } from '../support/random.ts';

const reduce = (name, input, ...args) => runProgram(`reducers/${name}`, sorted(input), { args });

/** Each text is a line. */
async function checkJobs(texts, ngrams, { words = {}, ...settings } = {}) {
  const { terms } = await loadAnalyzer(readValues(wordOptions, words), {});
  const documents = texts.map((text, index) => [String(index), text]).filter(([, text]) => text);
  const twin = plainJobs(documents, undefined, { ngrams, wordsOf: terms });
  const args = Object.entries({ ngrams, ...words }).map(
    ([name, value]) => `--${name}${value === true ? '' : `=${value}`}`,
  );
  const map = (name, ...more) =>
    runProgram(`mappers/text/${name}`, texts.join('\n'), { ...settings, args: [...args, ...more] });
  const context = JSON.stringify([args, settings]);
  assertSameLines(await reduce('sum', await map('wordcount')), twin.wordcount(), context);
  assertSameLines(await reduce('text/df', await map('df')), twin.df(), context);
  const rows = await reduce(
    'text/tfidf',
    await map('postings', '--full'),
    `--documents=${documents.length}`,
    '--details',
  );
  assertSameLines(rows, twin.tfidf({ details: true }), context);
}

test('n-grams are those of the twin, for any word options, memory and chunks', async () => {
  const random = randomSource(1);
  const choices = [{}, { language: 'en', stem: true }, { tokens: 'whitespace' }, { 'min-length': 4 }];
  for (const [round, ngrams] of ['2', '1-2', '3', '2-5', '1-3', '40', '1-2'].entries()) {
    const texts = Array.from({ length: 30 }, () => randomText(random, random.pick([0, 1, 2, 3, 8, 60])));
    texts[random.below(30)] = `${randomText(random, 600, 1e6)} ${'kings of the hills '.repeat(50)}`;
    const memoryBytes = [30_000, 300_000, 2 ** 26][round % 3];
    await checkJobs(texts, ngrams, { words: choices[round % 4], memoryBytes, sizes: [1 + random.below(900)] });
  }
});

test('as many words, grams or documents as a slice can hold stay within bounds', async () => {
  await checkJobs(['a b '.repeat(6000), 'a\u00a0'.repeat(20_000)], '1-2');
  await checkJobs(['a '.repeat(200)], '1-100');
  await checkJobs([...Array(9000).fill('a'), 'a b'], '2');
});

test('the longest words are joined, and a gram that no line could hold is refused', async () => {
  const word = 'g'.repeat(2 ** 20);
  const count = (text, ngrams) => runProgram('mappers/text/wordcount', text, { args: [`--ngrams=${ngrams}`] });
  assert.ok((await count(`a ${word} ${word}`, 2)) === `a ${word}\t1\n${word} ${word}\t1\n`);
  await assert.rejects(count(`${word} ${word} ${word}`, 3), /an n-gram is longer than 3.0 MiB.*lower --ngrams/);
});

test('a cutoff keeps the most frequent terms within the df limits, and settles ties by term', async () => {
  const random = randomSource(2);
  const documents = Array.from({ length: 30 }, (_, index) => [String(index), randomText(random, 20, 40)]);
  const text = documents.map(([, text]) => text).join('\n');
  const postings = await runProgram('mappers/text/postings', text, { args: ['--ngrams=1-2'], memoryBytes: 30_000 });
  const limits = ['--documents=30', '--min-df=2', '--max-df=9'];
  const ranked = await runProgram('mappers/rank', await reduce('text/df', postings, '--totals', ...limits));
  for (const maxFeatures of [1, 2, 17, 60, 61, 9999]) {
    const cutoff = join(scratch({ line: await reduce('top', ranked, `--limit=${maxFeatures}`, '--last') }), 'line');
    assertSameLines(
      await reduce('text/tfidf', postings, `--cutoff=${cutoff}`, ...limits),
      plainJobs(documents, 'words', { ngrams: '1-2', maxFeatures }).tfidf({ minDf: 2, maxDf: 9 }),
    );
  }
});

test('a cutoff that is not one line, and lines without postings to count, are refused', async () => {
  const cutoff = join(scratch({ lines: 'a\t2\nb\t1\n' }), 'lines');
  await assert.rejects(reduce('text/tf', '', `--cutoff=${cutoff}`), /lines: a cutoff is one line.*--last/);
  await assert.rejects(reduce('text/df', 'a\tb\ta0\t1\n', '--totals'), /a field is missing/);
});
