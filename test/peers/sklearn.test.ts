import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { output, ROOT, run, scratch, succeeded } from '../support/command.ts';

const book = join(ROOT, '.cache/moby-dick');

function judge(rows, options = []) {
  const args = ['bench/peers/tfidf_sklearn.py', 'check', book, 'sklearn', join(scratch({ rows }), 'rows')];
  return run('.cache/python/bin/python', [...args, ...options], { cwd: ROOT });
}

test("--scheme sklearn equals scikit-learn's TfidfVectorizer within 1e-12 on Moby-Dick", (context) => {
  const rows = output(['tfidf', book, '--scheme', 'sklearn']);
  context.diagnostic(succeeded(judge(rows)).stdout.trim());
  const nudged = rows.replace(/[^\t]+\n/, (score) => `${Number(score) + 1e-11}\n`);
  assert.match(judge(nudged).stderr, /^expected /);
});

// scikit-learn settles a tie for the last place as its sort happens to, so --max-features ends where a count does.
for (const given of ['--ngrams 1-2', '--ngrams 1-3 --min-df 3 --max-df 0.5 --max-features 5342']) {
  test(`and so it does with ${given}`, (context) => {
    const options = given.split(' ');
    const rows = output(['tfidf', book, '--scheme', 'sklearn', ...options]);
    context.diagnostic(succeeded(judge(rows, options)).stdout.trim());
  });
}
