import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PERCENT_STATUS } from '../../lib/task/reporter.ts';
import { assertRefused, millrace, output, succeeded } from '../support/command.ts';
import { runStages, sh } from '../support/engine.ts';

test('rows go by document, then cosine, then input order, and identical documents have a cosine of 1', () => {
  const input = 'z\ta b\ntab\\tid\ta c\nempty\t...\nb\ta b a b a b\na\tb a\nalone\tx\n';
  const pairs = ['z b', 'z a', 'b z', 'b a', 'a z', 'a b'].map((pair) => `${pair.replace(' ', '\t')}\t1\n`);
  assert.equal(output('similar - --docs tsv --min-score 1', { input }), pairs.join(''));
  const [a, b, c] = [4, 3, 1].map((df) => Math.log(6 / df));
  const cosine = Number(((a * a) / Math.hypot(a, b) / Math.hypot(a, c)).toPrecision(13));
  assert.equal(
    output('similar - --docs tsv --top 1 --details', { input }),
    `z\tb\t1\t2\ntab\\tid\tz\t${cosine}\t1\nb\tz\t1\t2\na\tz\t1\t2\n`,
  );
});

test('an empty result says why, and a cosine above 1 is refused', () => {
  const { stdout, stderr } = succeeded(millrace('similar -', { input: 'a b\na b\n' }));
  assert.equal(stdout, '');
  assert.match(stderr, /\(--top 10\)[\s\S]*the result is empty: no two documents share a term .*--scheme sklearn/);
  assertRefused(millrace('similar - --min-score 90'), /--min-score takes a number from 0 to 1/);
});

test('a task that reports its own progress is believed, whatever it has read', async () => {
  const report = (percent) => `echo 'reporter:status:${PERCENT_STATUS}${percent}' >&2`;
  const mapper = sh(`${report(0)}; cat; ${report(25)}`);
  const { progress, statuses } = await runStages([{ name: 'slow', inputs: ['input'], mapper }], { text: 'abc\n' });
  assert.deepEqual(progress.map(([, share]) => share).slice(-2), [0.25, 1]);
  assert.deepEqual(statuses, []);
});
