// Millrace against itself: what other languages and stemming cost, and what a second worker brings.
import { statSync } from 'node:fs';
import { english, french, russian, tenTimes } from '../corpus.ts';
import { millrace, race } from '../measure.ts';
import { asFast, megabytes, type Row, timeWithin } from '../report.ts';
import { sh } from '../shell.ts';

const JOBS = ['wordcount', 'tfidf'];

export async function* languages(): AsyncGenerator<Row> {
  const corpora = Object.entries({ English: await english(), French: await french(), Russian: await russian() });
  const sizes = corpora.map(([, path]) => statSync(path).size);
  for (const job of JOBS) {
    const stemming = millrace(`${job} ${corpora[0][1]} --language en --stem`, 'stemmed');
    const results = await race([...corpora.map(([name, path]) => millrace(`${job} ${path}`, name)), stemming], 3);
    for (const index of [1, 2]) {
      const ratio = results[index].seconds / sizes[index] / (results[0].seconds / sizes[0]);
      const row = timeWithin(
        `\`${job}\`, ${megabytes(sizes[index])} of ${corpora[index][0]}`,
        [results[index], results[0]],
        1.5,
      );
      yield { ...row, result: `${ratio.toFixed(2)}× the time for each byte`, isMet: ratio <= 1.5 };
    }
    yield timeWithin(`\`${job} --language en --stem\``, [results[3], { ...results[0], name: 'without' }], 1.3);
  }
}

export async function* workers(): AsyncGenerator<Row> {
  const text = await english();
  const tenfold = await tenTimes(text);
  for (const [job, corpus, size, rounds] of [
    ...JOBS.map((job) => [job, text, '100 MB', 7] as const),
    ...JOBS.map((job) => [job, tenfold, '1 GB', 1] as const),
  ]) {
    const [two, one] = [2, 1].map((count) =>
      millrace(`${job} ${corpus} --workers ${count}`, count === 1 ? 'one worker' : 'two'),
    );
    const results = await race([two, one], rounds);
    await sh(`cmp ${two.output} ${one.output}`);
    const row = asFast(`\`${job}\`, ${size}, two workers`, results, 1.7);
    // The smaller input shows the costs that a second worker does not share, and has no target.
    yield corpus === tenfold ? row : { ...row, target: '' };
  }
}
