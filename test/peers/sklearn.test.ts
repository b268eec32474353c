import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { output, ROOT, run, scratch, succeeded } from '../support/command.ts';

const book = join(ROOT, '.cache/moby-dick');

function judge(rows) {
  const args = ['bench/peers/tfidf_sklearn.py', 'check', book, 'sklearn', join(scratch({ rows }), 'rows')];
  return run('.cache/python/bin/python', args, { cwd: ROOT });
}

test("--scheme sklearn equals scikit-learn's TfidfVectorizer within 1e-12 on Moby-Dick", (context) => {
  const rows = output(['tfidf', book, '--scheme', 'sklearn']);
  context.diagnostic(succeeded(judge(rows)).stdout.trim());
  const nudged = rows.replace(/[^\t]+\n/, (score) => `${Number(score) + 1e-11}\n`);
  assert.match(judge(nudged).stderr, /^expected /);
});
