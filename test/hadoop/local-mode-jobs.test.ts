// The built-in jobs give the local bytes in Hadoop's local mode.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { assertSameOnHadoop } from '../support/hadoop.ts';
import { cwd, ID, options, split, temp } from './local-mode-files.ts';

const CASES = [
  [['tfidf', '--details', '--memory', '200K'], 'lines.txt'],
  [['tfidf', '--normalize', '--stopwords', 'stop, words.txt', '--min-df', '2%'], 'mixed'],
  [['tfidf', '--top', '2', '--ngrams', '1-2', '--max-features', '50'], 'table.csv'],
  [['tf', '--docs', 'lines', '--format', 'jsonl'], 'mixed'],
  [['tf', '--id-field', ID, '--text-field', 'body'], 'table.tsv'],
  [['wordcount', '--ngrams', '1-2', '--top', '900'], 'mixed'],
  [['tfidf', '--skip-bad-records'], 'dirty.jsonl'],
  [['pagerank', '--skip-bad-records'], 'quoted.csv'],
  [['itemsets', '--min-support', '10%', '--closed'], 'baskets.csv'],
  [['rules', '--baskets', 'pairs', '--min-count', '9', '--max-consequent', '2', '--min-lift', '1.5'], 'sales.csv'],
  [['itemsets', '--top', '40'], 'mixed'],
  [['similar', '--top', '2', '--details'], 'table.csv'],
];

for (const [index, [job, input]] of CASES.entries()) {
  // A file: URI is read in place, as a file on HDFS is.
  const given = index % 2 ? `file://${cwd}/${input}` : input;
  test(`${job.join(' ')} on ${input}, ${index % 2 ? 'in place' : 'uploaded'}`, () => {
    const stderr = assertSameOnHadoop(job, [input], [given, ...split], options);
    if (input === 'mixed') assert.match(stderr, /warning: .*e\.png is not text/);
    assert.deepEqual(readdirSync(temp), []);
  });
}
