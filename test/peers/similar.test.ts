import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { output, ROOT, run, scratch, succeeded } from '../support/command.ts';

const book = join(ROOT, '.cache/moby-dick');

function judge(rows) {
  const args = ['bench/peers/similar_sklearn.py', 'check', book, 'sklearn', '10', join(scratch({ rows }), 'rows')];
  return run('.cache/python/bin/python', args, { cwd: ROOT });
}

test("similar finds scikit-learn's neighbours among the chapters of Moby-Dick", (context) => {
  const rows = output(['similar', book, '--scheme', 'sklearn', '--top', '10']);
  context.diagnostic(succeeded(judge(rows)).stdout.trim());
  assert.match(judge(rows.replace(/^(.*\n)(.*\n)/, '$2$1')).stderr, /^expected /);
});
