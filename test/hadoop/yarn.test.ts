// On HDFS and YARN, with the memory checks on.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import {
  assertRefused,
  assertSameLines,
  MILLRACE,
  millrace,
  output,
  ROOT,
  run,
  scratch,
  shell,
  succeeded,
} from '../support/command.ts';
import { randomEdges } from '../support/graphs.ts';
import { assertSameOnHadoop, hdfs } from '../support/hadoop.ts';
import { asLines } from '../support/plain.ts';
import { waitUntil } from '../support/processes.ts';
import { randomSource } from '../support/random.ts';

const chapters = join(ROOT, '.cache/moby-dick');
const book = readdirSync(chapters)
  .map((name) => readFileSync(join(chapters, name), 'utf8'))
  .join('\r\n');
const ODD = "it's, #1 100% é[日本]";
const smallFiles = Object.fromEntries(
  Array.from({ length: 1200 }, (_, index) => [`small/${index}.txt`, book.substr(index * 50, index % 90)]),
);
const cwd = scratch({
  ...smallFiles,
  [`small/${ODD}/{a}*.txt`]: 'odd',
  'small/_hidden': 'x',
  [`${ODD}.txt`]: book,
  'book.txt': book,
  'baskets.txt': book.replace(/[^\w\n]/g, ' '),
});

const home = `/test-${process.pid}`;
const remote = (path) => `hdfs://${home}/${path}`;
const temp = ['--hadoop-tmp-dir', `${home}/temp`];
const several = [...temp, '--reducers', '2', '--split-size', '600K'];

before(() => {
  succeeded(hdfs(['-mkdir', '-p', `${home}/temp`, `/user/${userInfo().username}`]));
  succeeded(hdfs(['-put', '-d', '-t', '4', '.', `${home}/in`], { cwd }));
});

after(() => {
  assert.equal(succeeded(hdfs(['-ls', '-C', `${home}/temp`])).stdout, '', 'intermediate data is removed');
  assert.doesNotMatch(succeeded(hdfs(['-ls', '-C', home])).stdout, /millrace-/);
});

test('wordcount of uploaded files, with a queue, a name and a shipped Node', () => {
  const options = ['--queue', 'default', '--job-name', "it's é", '--ship-node', '-Dmapreduce.job.tags=trial'];
  const stderr = assertSameOnHadoop(['wordcount'], [chapters], [chapters, ...several, ...options]);
  assert.match(stderr, /to 2 mappers, .* to 2 reducers/);
  assert.match(stderr, /words 212,251/);
  const listed = run('yarn', ['application', '-list', '-appStates', 'ALL', '-appTags', 'trial'], {
    env: { LC_ALL: 'C.UTF-8' },
  });
  assert.match(listed.stdout, /it's é \(count\)/);
});

test('itemsets of baskets that Hadoop splits in place', () => {
  const job = ['itemsets', '--min-support', '10%'];
  assertSameOnHadoop(job, ['baskets.txt'], [remote('in/baskets.txt'), ...several], { cwd });
});

test('tfidf of the lines of a file that Hadoop splits in place, written to HDFS', () => {
  const input = remote(`in/${ODD.replace(/[[\]]/g, '\\$&')}.txt`);
  const args = ['tfidf', input, '--runner', 'hadoop', ...several, '-o', remote('weights')];
  assert.match(succeeded(millrace(args)).stderr, /invert: .* to 2 mappers, .* to 2 reducers/);
  output('tfidf book.txt --reducers 2 -o local', { cwd });
  succeeded(hdfs(['-get', `${home}/weights`, 'fetched'], { cwd }));
  succeeded(shell('diff -r local fetched', { cwd }));
  assertRefused(millrace(args), /already exists/);
  assertRefused(
    millrace(['tf', remote('in/book.txt'), '--runner', 'hadoop', '-o', remote('in'), '--overwrite']),
    /would remove the input/,
  );
});

test('tfidf of many small files on HDFS takes few tasks', () => {
  const stderr = assertSameOnHadoop(
    ['tfidf'],
    ['small'],
    [remote('in/small'), ...temp, '--reducers', '2', '--split-size', '30K'],
    { cwd },
  );
  assert.match(stderr, /invert: .* to 2 mappers/);
  assert.match(stderr, /documents 1,201/);
});

for (const job of ['tf', 'df']) {
  test(job, () => void assertSameOnHadoop([job, '--language', 'en', '--stem'], [chapters], [chapters, ...several]));
}

test('an index built on Hadoop has the same files, and so the same hits', () => {
  output(['index', remote('in/book.txt'), '--runner', 'hadoop', ...several, '-o', 'theirs'], { cwd });
  output('index book.txt -o ours', { cwd });
  succeeded(shell('diff -r -x "sources-*" ours theirs', { cwd }));
  const [ours, theirs] = ['ours', 'theirs'].map((index) => output(`search ${index} white whale`, { cwd }));
  assert.equal(theirs, ours);
  assert.match(theirs, /White Whale/);

  writeFileSync(join(cwd, 'more.txt'), 'the white whale once more\n');
  output('index more.txt --runner hadoop -o theirs --add', { cwd });
  output('index more.txt -o ours --add', { cwd });
  const [added, addedOnHadoop] = ['ours', 'theirs'].map((index) => output(`search ${index} white whale once`, { cwd }));
  assert.equal(addedOnHadoop, added);
  assert.match(added, /once more/);
});

test('pagerank', () => {
  const options = { input: asLines(randomEdges(randomSource(1), 4000, 9000)) };
  const stderr = assertSameOnHadoop(['pagerank', '-', '--weighted'], [], [...several, '--split-size', '150K'], options);
  assert.match(stderr, /plan: resident/);
});

test('sort', () => {
  const options = { input: `\ufeff${book.replaceAll('\r', '\t')}` };
  assertSameOnHadoop(['sort'], [], several, options);
});

test('the printed script runs as it is, and replaces an output on HDFS', () => {
  succeeded(hdfs(['-mkdir', `${home}/counts`]));
  const script = output([
    'wordcount',
    remote('in/book.txt'),
    '--explain',
    'hadoop',
    '-o',
    remote('counts'),
    '--overwrite',
  ]);
  succeeded(shell(script));
  assertSameLines(hdfs(['-cat', `${home}/counts/part-*`]).stdout, output('wordcount book.txt', { cwd }));
});

test("the manual's command typed by hand", () => {
  const [command] = /^hadoop jar [^`]*/m.exec(readFileSync(join(ROOT, 'docs/hadoop.md'), 'utf8'));
  succeeded(hdfs(['-put', '-f', 'book.txt', 'book.txt'], { cwd }));
  succeeded(hdfs(['-rm', '-r', '-f', 'counts']));
  succeeded(shell(command, { cwd: ROOT }));
  assertSameLines(hdfs(['-cat', 'counts/part-*']).stdout, output('wordcount book.txt', { cwd }));
});

const failing = (...args) => [
  'wordcount',
  '-',
  '--runner',
  'hadoop',
  ...temp,
  '-D',
  'mapreduce.map.maxattempts=2',
  ...args,
];

test("a failing task's own words are shown, with the line of a later split", () => {
  const input = `${'{"id":1,"text":"x"}\n'.repeat(99)}{"id":\n`;
  const result = millrace(failing('--docs', 'jsonl', '--split-size', '1000'), { input });
  assertRefused(result, /standard input, line 100: .* is not valid JSON/);
  assert.match(
    result.stderr,
    /stage 1 of 1 \(count\), map task 1 of job_\w+: exited with code 2\n +input: +standard input \(bytes 1000 to/,
  );
});

test('a missing Node is named, with the remedy', () => {
  const { code, stderr } = millrace(failing('--node', '/no such/node'), { input: 'a' });
  assert.equal(code, 1);
  assert.match(stderr, /the workers have no program "\/no such\/node".*--ship-node/);
});

test('the memory checks are on, and a container that is too small is named as the cause', () => {
  // The task must last until YARN next looks at it.
  const slow = join(scratch({ node: '#!/bin/sh\nsleep 30\n' }), 'node');
  chmodSync(slow, 0o755);
  const { code, stderr } = millrace(failing('--node', slow, '-D', 'mapreduce.map.java.opts=-Xmx8g'), { input: 'a' });
  assert.equal(code, 1);
  assert.match(stderr, /YARN ended it for its virtual memory/);
});

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`${signal} kills the application`, async () => {
    // After kill -9 nobody is left to remove the job's folder.
    const folder = signal === 'SIGKILL' ? ['--hadoop-tmp-dir', `${home}-killed`] : temp;
    const job = spawn(MILLRACE, ['wordcount', 'book.txt', '--runner', 'hadoop', ...folder, '--job-name', signal], {
      cwd,
      stdio: 'ignore',
    });
    const states = (filter) => run('yarn', ['application', '-list', '-appStates', filter]).stdout;
    await waitUntil(() => states('ACCEPTED,RUNNING').includes(signal), 120);
    job.kill(signal);
    assert.deepEqual(await once(job, 'exit'), [null, signal]);
    await waitUntil(() => states('KILLED').includes(signal), signal === 'SIGKILL' ? 60 : 0);
  });
}

test('a missing input is refused before any job', () => {
  assertRefused(millrace(['tf', remote('nothing'), '--runner', 'hadoop']), /cannot read hdfs:.*nothing: no such file/);
});
