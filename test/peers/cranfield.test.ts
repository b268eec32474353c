// Needs the Cranfield collection: docs.jsonl.gz, queries.tsv and qrels.txt in $DATASETS/cranfield.
import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { output, ROOT, run, scratch, succeeded } from '../support/command.ts';

const LUCENE_NDCG = 0.3556;
const { DATASETS } = process.env;
const skip = !DATASETS && 'DATASETS is not set';
const cwd = scratch();

function measuresOf(...options) {
  const [docs, queries, qrels] = ['docs.jsonl.gz', 'queries.tsv', 'qrels.txt'].map((name) =>
    resolve(DATASETS, 'cranfield', name),
  );
  if (!existsSync(join(cwd, 'index'))) output(['index', docs, '--language', 'en', '--stem', '-o', 'index'], { cwd });
  writeFileSync(
    join(cwd, 'run'),
    output(['search', 'index', '--queries', queries, '--format', 'trec', '--top', '1000', ...options], { cwd }),
  );
  return JSON.parse(
    succeeded(run('.cache/python/bin/python', ['test/peers/evaluate.py', qrels, join(cwd, 'run')], { cwd: ROOT }))
      .stdout,
  );
}

test("BM25 ranks Cranfield at least as well as Lucene's English analyzer", { skip }, (context) => {
  const measures = measuresOf();
  context.diagnostic(JSON.stringify(measures));
  assert.ok(measures.ndcg_cut_10 >= LUCENE_NDCG);
});

test('--expand raises the mean average precision on Cranfield', { skip }, (context) => {
  const measures = measuresOf('--expand');
  context.diagnostic(JSON.stringify(measures));
  assert.ok(measures.map > measuresOf().map);
});
