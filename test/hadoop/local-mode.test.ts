// Hadoop's local mode runs the same split, sort and pipe code as a cluster, in a fifth of the time.
import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import {
  assertRefused,
  assertSameLines,
  millrace,
  output,
  ROOT,
  scratch,
  shell,
  succeeded,
} from '../support/command.ts';
import { randomEdges } from '../support/graphs.ts';
import { assertSameOnHadoop } from '../support/hadoop.ts';
import { asLines } from '../support/plain.ts';
import { cwd, options, random, split, temp, texts } from './local-mode-files.ts';

test('--format gives a folder on Hadoop one part, from the runner and from the script', () => {
  const job = ['df', 'lines.txt', '--format', 'csv'];
  output([...job, '--runner', 'hadoop', ...split, '-o', `file://${cwd}/run`], options);
  succeeded(shell(output([...job, '--explain', 'hadoop', ...split, '-o', `file://${cwd}/script`], options), options));
  for (const folder of ['run', 'script']) {
    const names = readdirSync(join(cwd, folder)).filter((name) => name[0] !== '.');
    assert.deepEqual(names.sort(), ['_SUCCESS', 'part-00000.csv']);
    assertSameLines(readFileSync(join(cwd, folder, 'part-00000.csv'), 'utf8'), output(job, options));
  }
});

test('links among pages, some of them packed', () => {
  const site = scratch({
    'site/index.html': '<a href="guide/">1</a> <a href="my%20caf%C3%A9.html#top">2</a> <a href="gone.html">3</a>',
    'site/guide/README.md': '[home](/) [again][home] [text](../notes.txt)\n\n[home]: ../index.html',
    'site/my café.html': '<a href="guide">1</a>',
    'site/notes.txt': 'no page',
  });
  succeeded(shell('xz site/index.html', { cwd: site }));
  assertSameOnHadoop(['links'], ['site'], ['site', ...split], { ...options, cwd: site });
});

test('an index that is built and added to on Hadoop has the same hits', () => {
  for (const args of ['lines.txt', 'mixed/g --add']) {
    output(`index ${args} --runner hadoop -o theirs.index`, options);
    output(`index ${args} -o ours.index`, options);
  }
  const [ours, theirs] = ['ours', 'theirs'].map((name) => output(`search ${name}.index small lone`, options));
  assert.equal(theirs, ours);
  assert.match(theirs, /small/);
});

test("a local -o gets the local runner's parts", () => {
  output(['df', 'lines.txt', '--runner', 'hadoop', ...split, '-o', 'theirs'], options);
  output('df lines.txt --reducers 3 -o ours', options);
  succeeded(shell('diff -r ours theirs', options));
});

test('the printed script reads stdin, passes side files and merges the parts', () => {
  const input = texts.join('\n');
  const script = output(['tfidf', '-', '--explain', 'hadoop', ...split], options);
  assertSameLines(succeeded(shell(script, { ...options, input })).stdout, output('tfidf -', { input }));
  assert.deepEqual(readdirSync(temp), []);
});

test('pagerank gives way to a loop of jobs, which stops when the ranks settle, in the script too', () => {
  const graph = { ...options, input: `from\tto\tweight\n${asLines(randomEdges(random, 9000, 2000))}` };
  const job = ['pagerank', '-', '--undirected', '--damping', '0.1', '--tolerance', '0.05'];
  const settings = [...split, '--split-size', '30K', '--memory', '600K'];
  const stderr = assertSameOnHadoop(job, [], settings, graph);
  assert.match(stderr, /plan: iterate.*iteration 2: change/s);
  const script = output([...job, ...settings, '--explain', 'hadoop'], options);
  assertSameLines(succeeded(shell(script, graph)).stdout, output(job, graph));
});

test("a user's job, with a side file and a value for its tasks", () => {
  const job = ['run', join(ROOT, 'test/api/share-job.ts'), '--param', "mark=it's é, 100%"];
  assertSameOnHadoop(job, ['lines.txt'], ['lines.txt', ...split], options);
});

test("a user's loop", () => {
  const graph = { ...options, input: 'b\tc\na\tb\nx\ty\n' };
  assertSameOnHadoop(['run', join(ROOT, 'examples/components.ts'), '-'], [], split, graph);
});

test('a job that was started with --resume goes on after its last finished stage', () => {
  const node = join(cwd, 'flaky node');
  const writeNode = (script) => writeFileSync(node, `#!/bin/sh\n${script}\nexec node "$@"\n`, { mode: 0o755 });
  const out = `file://${cwd}/resumed`;
  const job = (...args) =>
    millrace(['tfidf', 'lines.txt', '--runner', 'hadoop', '--node', node, '-o', out, '--resume', ...args], options);
  writeNode('case $1 in postings*) exit 3; esac');
  assert.match(job().stderr, /--resume goes on from there/);
  assertRefused(job('--details'), /the options have changed/);
  writeNode('case $1 in census*) exit 3; esac');
  assert.match(succeeded(job()).stderr, /resuming after 1 finished stage/);
  assertSameLines(readFileSync(join(cwd, 'resumed/part-00000'), 'utf8'), output('tfidf lines.txt', options));
  assert.ok(!readdirSync(cwd).some((name) => name.startsWith('.millrace')));
});

test('the old output is put back if the new one cannot be delivered', () => {
  const folder = scratch({ 'out/part-00000': 'old' });
  const hadoop = join(scratch(), 'hadoop');
  writeFileSync(hadoop, '#!/bin/sh\ncase "$*" in *-mv*delivery*) exit 1; esac\nexec hadoop "$@"\n', { mode: 0o755 });
  const jar = shell('ls "$HADOOP_HOME"/share/hadoop/tools/lib/hadoop-streaming*').stdout.trim();
  const args = [
    'df',
    'lines.txt',
    '--runner',
    'hadoop',
    '--hadoop',
    hadoop,
    '--streaming-jar',
    jar,
    '-o',
    `file://${folder}/out`,
    '--overwrite',
  ];
  const { code, stderr } = millrace(args, options);
  assert.equal(code, 1);
  assert.match(stderr, /\[1\/1\] count: .*file system client failed/s);
  assert.deepEqual([readdirSync(folder), readFileSync(join(folder, 'out/part-00000'), 'utf8')], [['out'], 'old']);
});

test('an empty folder gives an empty result', () => {
  const { stdout, stderr } = succeeded(millrace(['wordcount', scratch(), '--runner', 'hadoop'], options));
  assert.equal(stdout, '');
  assert.match(stderr, /the result is empty/);
});

test("a crash shows the task's stderr", () => {
  chmodSync(join(cwd, 'bad node'), 0o755);
  const { code, stderr } = millrace(
    ['df', 'lines.txt', '--runner', 'hadoop', '--node', join(cwd, 'bad node')],
    options,
  );
  assert.equal(code, 1);
  assert.match(stderr, /exited with code 3.*stderr:.*cannot load libnode/s);
});

test('sort refuses a line that Hadoop would cut', () => {
  assertRefused(millrace('sort lines.txt --runner hadoop', options), /a line holds a CR/);
});
