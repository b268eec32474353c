import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { TermLister } from '../../algorithms/text/term-lister.ts';
import { createAnalyzer } from '../../algorithms/text/words.ts';
import { DIST, output, scratch, shell, succeeded } from '../support/command.ts';
import { randomSource, randomText } from '../support/random.ts';

const { lines, words } = createRequire(import.meta.url)(`${DIST}/library.cjs`);
const random = randomSource(16);
const texts = Array.from({ length: 30 }, () => `The wheels ${randomText(random, random.pick([0, 5, 80, 3000]))}`);

test('the lister gives the terms of the plain analyzer, also when its vocabulary fills', async () => {
  for (const settings of [{}, { tokens: 'whitespace' }, { stem: true, stopWords: ['the'] }]) {
    const analyzer = await createAnalyzer({ stopWords: [], ...settings });
    const lister = new TermLister(analyzer, 100_000);
    for (const text of texts) assert.deepEqual(lister.termsOf(text), analyzer.terms(text));
  }
});

test('words takes the options of the built-in jobs', () => {
  assert.deepEqual(
    words("The miller's mice were running in 1850", { language: 'en', lemmatize: true, dropNumbers: true }),
    ['miller', 'mouse', 'run'],
  );
  assert.deepEqual(words('Les Moulins tournaient', { language: 'fr', stem: true }), ['moulin', 'tourn']);
  assert.throws(() => words('a', { langauge: 'en' }), /words has no option "langauge"/);
});

test('counts are right whatever happens between words and its key', async () => {
  const keyOf = (word, at) => [word, [...word][0], [word], word.length][at];
  const jobs = [
    lines().flatMap((line) => words(line)),
    lines().flatMap((line) => words(line).reverse()),
    lines().flatMap((line) => words(line, line.length % 2 ? {} : { minLength: 1 })),
    lines()
      .flatMap((line) => words(line))
      .filter((word) => words(word.repeat(30))),
  ];
  for (const [job, at] of jobs.flatMap((job) => [0, 1, 2, 3].map((at) => [job, at]))) {
    const expected = new Map();
    const few = texts.filter(({ length }) => length < 2000);
    for (const word of few.flatMap((text) => words(text))) {
      const key = JSON.stringify(keyOf(word, at));
      expected.set(key, (expected.get(key) ?? 0) + 1);
    }
    const counts = await job.countBy((word) => keyOf(word, at)).test(few);
    assert.deepEqual(new Map(counts.map(([key, count]) => [JSON.stringify(key), count])), expected);
  }
});

test('a chain counts what wordcount does, and only a job that calls words carries its lexicons', () => {
  const job = (cut) =>
    `import { lines, words } from 'millrace'; export default lines().flatMap((l) => ${cut}).countBy((w) => w);`;
  const cwd = scratch({
    'with.ts': job("words(l, { language: 'en', stem: true })"),
    'without.ts': job('[l]'),
    text: texts.join('\n'),
  });
  assert.equal(output('run with.ts text', { cwd }), output('wordcount text --language en --stem', { cwd }));
  const sizeOf = (name) => {
    const script =
      'XDG_CACHE_HOME=$PWD/$N.cache "$M" run $N.ts text --explain shell > /dev/null; ls $N.cache/millrace/jobs/*/job.cjs';
    return readFileSync(`${cwd}/${succeeded(shell(script, { cwd, env: { N: name } })).stdout.trim()}`).length;
  };
  assert.ok(2 * sizeOf('without') < sizeOf('with'));
});
