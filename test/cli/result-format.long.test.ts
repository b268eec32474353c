// --format, as the command gives it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, DIST, millrace, output, scratch, shell, succeeded } from '../support/command.ts';

const posts = [
  { id: '007', text: 'mill wheel' },
  { id: '=A1,"b"\\c\rd', text: 'wheel' },
];
const cwd = scratch({
  'posts.jsonl': posts.map((post) => `${JSON.stringify(post)}\n`).join(''),
  'baskets.csv': 'rye,"salt, fine"\nrye,"salt, fine"\n',
  'edges.tsv': '-5\t@b\n@b\t-5\n',
  'empty.txt': '',
});
const read = (path) => readFileSync(join(cwd, path), 'utf8');

const RESULTS = {
  'wordcount posts.jsonl --top 1 --format tsv': 'word\tcount\nwheel\t2\n',
  'wordcount empty.txt --format csv': 'word,count\n',
  'df posts.jsonl --format jsonl': '{"term":"mill","df":1}\n{"term":"wheel","df":2}\n',
  'tf posts.jsonl --format csv': `term,doc,count\nmill,007,1\nwheel,007,1\nwheel,"'=A1,""b""\\c\rd",1\n`,
  'tfidf posts.jsonl --max-df 1 --details --format jsonl': `{"term":"mill","doc":"007","score":${Math.LN2},"tf":1,"length":2,"df":1}\n`,
  'pagerank edges.tsv --format csv': "node,rank\n-5,0.5\n'@b,0.5\n",
  'pagerank edges.tsv --trace trace --format tsv': 'node\trank\n-5\t0.5\n@b\t0.5\n',
  'itemsets baskets.csv --min-count 2 --maximal --format csv': 'items,count,support\n"rye,""salt, fine""",2,1\n',
  'rules baskets.csv --min-count 2 --top 1 --format jsonl':
    '{"antecedent":["rye"],"consequent":["salt, fine"],"count":2,"support":1,"confidence":1,"lift":1}\n',
};

for (const [args, expected] of Object.entries(RESULTS)) test(args, () => assert.equal(output(args, { cwd }), expected));

test('a file, a folder and a printed script get the same bytes, and a job reads the folder', () => {
  const job = 'tf posts.jsonl --format csv';
  const script = `"$M" ${job} --workers 2 > file
    "$M" ${job} --reducers 3 -o folder
    "$M" ${job} --explain shell | sh > piped
    "$M" ${job} --explain shell -o folder --overwrite > script; cp -r folder first; sh script`;
  succeeded(shell(`set -e; ${script}`, { cwd }));
  for (const path of ['file', 'piped', 'first/part-00000.csv', 'folder/part-00000.csv'])
    assert.equal(read(path), RESULTS[job], path);
  for (const folder of ['first', 'folder'])
    assert.deepEqual(readdirSync(join(cwd, folder)).sort(), ['_SUCCESS', 'part-00000.csv']);
  assert.equal(output('wordcount folder --text-field term', { cwd }), 'mill\t1\nwheel\t2\n');
});

test('the library writes a formatted folder, and refuses a format for rows', async () => {
  const { run } = createRequire(import.meta.url)(join(DIST, 'library.cjs'));
  await run('df', join(cwd, 'posts.jsonl'), { format: 'jsonl', output: join(cwd, 'dfs') });
  assert.equal(read('dfs/part-00000.jsonl'), RESULTS['df posts.jsonl --format jsonl']);
  await assert.rejects(run('df', join(cwd, 'posts.jsonl'), { format: 'csv' }), /give output too/);
});

test('an unknown format is refused, and so is a format for a job without columns', () => {
  assertRefused(millrace('df posts.jsonl --format xlsx', { cwd }), /format.*tsv.*csv.*jsonl/);
  assertRefused(millrace('sort edges.tsv --format csv', { cwd }), /format/);
});
