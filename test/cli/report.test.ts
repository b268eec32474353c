import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, millrace, output, ROOT, rows, scratch } from '../support/command.ts';

function statsOf(args, files) {
  const cwd = scratch(files);
  const result = millrace(`${args} --stats deep/stats.json`, { cwd });
  return { cwd, ...result, stats: JSON.parse(readFileSync(join(cwd, 'deep/stats.json'), 'utf8')) };
}

test('the figures are those of the run, and show the heaviest key', () => {
  const lines = `${'hot\tvalue\n'.repeat(500)}a\t1\nhello\t2\n`;
  const { stats } = statsOf('streaming -input f -mapper cat -numReduceTasks 3 -output out', { f: lines });
  const [stage] = stats.stages;
  assert.deepEqual(
    [stats.format, stats.status, stage.inputBytes, stage.shuffledLines, stage.outputLines],
    [1, 'succeeded', lines.length, 502, 502],
  );
  const heaviest = stage.partitions.toSorted((a, b) => b.bytes - a.bytes)[0].heaviestKeys[0];
  assert.deepEqual(heaviest, { key: 'hot', records: 500, bytes: 5000 });
  assert.deepEqual(
    stage.tasks.map(({ phase }) => phase),
    ['map', 'reduce', 'reduce', 'reduce'],
  );
  assert.ok(stage.tasks.every(({ start, end }) => stage.start <= start && start <= end && end <= stats.seconds));
  assert.equal(stats.counters['Map-Reduce Framework/Map input records'], 502);
});

test('the picture of a result has its top rows, and the result is unchanged', () => {
  const mill = join(ROOT, 'data/mill');
  const asRows = (bars) => bars.map(({ label, value }) => [label, String(value)]);
  const words = statsOf(`wordcount ${mill} --reducers 2`);
  assert.equal(words.stdout, output(`wordcount ${mill}`));
  assert.deepEqual(asRows(words.stats.result.bars), rows(`wordcount ${mill} --top 20`));
  const { documents } = statsOf(`tfidf ${mill} -o out`).stats.result;
  assert.deepEqual(
    documents.flatMap(({ id, bars }) => asRows(bars).map(([term, score]) => [term, id, score])),
    rows(`tfidf ${mill} --top 6`),
  );
  for (const plan of ['resident', 'iterate']) {
    const { convergence } = statsOf(`pagerank f --iterations 3 --plan ${plan} -q`, { f: 'a b\nb c\n' }).stats.result;
    assert.deepEqual(
      convergence.map(({ iteration }) => iteration),
      [1, 2, 3],
    );
  }
  const { count, sample } = statsOf('rules f --min-count 1', { f: 'a b c d e f g h i j\n' }).stats.result;
  assert.deepEqual([count, sample.length], [5110, 1278]);
});

test('a failed job has its cause, also when it never started', () => {
  const { code, stats } = statsOf('df f.jsonl', { 'f.jsonl': '{' });
  assert.deepEqual([code, stats.status, stats.stages[0].isFinished], [2, 'failed', false]);
  assert.match(stats.error, /f\.jsonl, line 1/);
  assert.match(statsOf('df absent').stats.error, /cannot read absent/);
});

test('a report replaces an earlier report, and nothing else', () => {
  const cwd = scratch({ book: 'words', other: 'words' });
  for (const _ of [1, 2]) output('df book --report page.html --stats stats.json', { cwd });
  assertRefused(
    millrace('df --report book other', { cwd }),
    /cannot write book: it holds something other than an earlier report/,
  );
  assertRefused(millrace('df book --stats .', { cwd }), /this is a folder/);
});
