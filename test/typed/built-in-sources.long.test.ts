import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chainJob as job, scriptOutput } from '../support/chain-jobs.ts';
import { output, rows, scratch } from '../support/command.ts';

test('every built-in job is a source, also in a script', () => {
  const sources = [
    ["wordcount('text', { top: 2 }).top(9, (row) => row.count)", 'wordcount text --top 2'],
    ["tf('text')", 'tf text'],
    ["df('text', { stopwords: 'stop' })", 'df text --stopwords stop'],
    ["tfidf('text', { top: 1, details: true })", 'tfidf text --top 1 --details'],
    ["similar('text', { ngrams: '1-2', details: true })", 'similar text --ngrams 1-2 --details'],
    ["links('site')", 'links site'],
    ["pagerank('edges')", 'pagerank edges'],
    ["pagerank('edges', { plan: 'iterate', iterations: 2 })", 'pagerank edges --plan iterate --iterations 2'],
    ["itemsets('baskets.csv', { minCount: 2 })", 'itemsets baskets.csv --min-count 2'],
    ["rules('baskets.csv', { minCount: 2 })", 'rules baskets.csv --min-count 2'],
  ];
  const cwd = scratch({
    'job.ts': job(`[${sources.map(([source]) => source)}].map((one, at) => one.map((row) => [at, ...Object.values(row)
      .map((cell) => (Array.isArray(cell) ? cell.map((item) => item.replace(',', '<comma>')).join() : cell))]))
      .reduce((a, b) => a.union(b))`),
    text: 'mill wheel mill\nmill race\nthe race\n',
    'site/a.md': '[b](b.md)',
    'site/b.md': 'b',
    stop: 'the\n',
    edges: 'a b\nb c\nc a\na c\n',
    'baskets.csv': '"tea, green",jam\n"tea, green",jam,bun\nbun,jam\n',
  });
  const expected = sources.flatMap(([, command], at) =>
    rows(command, { cwd }).map((row) => [at, ...row].join('\t').replaceAll('\\,', '<comma>')),
  );
  const result = output('run job.ts', { cwd });
  assert.match(result, /tea<comma> green/);
  assert.deepEqual(result.trimEnd().split('\n').sort(), expected.sort());
  assert.equal(scriptOutput('run job.ts', { cwd }), result);
});
