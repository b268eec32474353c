// --ngrams and --max-features against their plain twin, with small splits and little memory, and through the script.
import { test } from 'node:test';
import { assertSameLines, output, scratch, shell, succeeded } from '../support/command.ts';
import { plainJobs } from '../support/plain.ts';
import { randomSource, randomText } from '../support/random.ts';

const JOBS = [
  ['wordcount', '2', 300, {}],
  ['tf', '2-3', 500, {}],
  ['df', '1-2', 200, {}],
  ['tfidf --scheme relative', '1-2', undefined, { scheme: 'relative' }],
  ['tfidf --normalize --top 3 --min-df 2 --max-df 20', '1-2', 150, { normalize: true, top: 3, minDf: 2, maxDf: 20 }],
];

for (const [index, [job, ngrams, maxFeatures, options]] of JOBS.entries()) {
  const command = `${job} --ngrams ${ngrams}${maxFeatures ? ` --max-features ${maxFeatures}` : ''}`;
  test(`${command} gives its twin's bytes when paragraphs are split among tasks, and in a pipe`, () => {
    const random = randomSource(index);
    const paragraph = (lineCount) => Array.from({ length: lineCount }, () => randomText(random, 9)).join('\n');
    const texts = Array.from({ length: 40 }, (_, at) => paragraph(at === 7 ? 300 : 1 + random.below(9)));
    const cwd = scratch({ 'all.txt': texts.join('\n\n') });
    const documents = texts.map((text, at) => [String(at), text]);
    const expected = plainJobs(documents, 'words', { ngrams, maxFeatures })[job.split(' ')[0]](options);
    const args = `${command} all.txt --docs paragraphs`;
    assertSameLines(output(`${args} --split-size 2K --memory 400K --reducers 3`, { cwd }), expected);
    assertSameLines(succeeded(shell(`"$M" ${args} --explain shell > job.sh && sh job.sh`, { cwd })).stdout, expected);
  });
}
