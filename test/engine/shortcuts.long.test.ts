// Each shortcut of the local runner is forced, shown to be taken, and held to the bytes of the general way.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, statSync } from 'node:fs';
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
import { plainJobs } from '../support/plain.ts';
import { randomSource, randomText } from '../support/random.ts';

const random = randomSource(1);
const texts = Array.from({ length: 300 }, () => randomText(random, 60, 1e5));
const large = Array.from({ length: 9000 }, () => randomText(random, 70, 1e5)).join('\n');

/** Loaded into every Node process. It notes their starts, and can end a worker halfway through a write to the result. */
const SPY = `
const fs = require('node:fs');
const note = (line) => fs.appendFileSync('spied', line + '\\n');
const isWorker = process.argv[1].endsWith('worker.cjs');
const { readFileSync, writeSync } = fs;
const children = require('node:child_process');
const { spawn } = children;
children.spawn = (file, args, options) => (args[0].endsWith('worker.cjs') && note('worker'), spawn(file, args, options));
fs.readFileSync = (path, ...rest) => (String(path).endsWith('command-line.cjs') && note('parser'), readFileSync(path, ...rest));
fs.writeSync = (descriptor, bytes, ...rest) => {
  if (!isWorker || descriptor !== 3) return writeSync(descriptor, bytes, ...rest);
  note('write');
  const count = readFileSync('spied', 'utf8').split('write').length - 1;
  if (!new RegExp(process.env.FATAL_WRITES).test(count)) return writeSync(descriptor, bytes, ...rest);
  writeSync(3, bytes.subarray(0, 1001));
  process.kill(process.pid, 'SIGKILL');
};`;

const cwd = scratch({ small: texts.join('\n'), large, 'spy.cjs': SPY, 'bad.jsonl': '{"id":1,"text":"a"}\nbroken\n' });
const read = (name) => readFileSync(join(cwd, name), 'utf8');

function spied(script, fatalWrites = '^$') {
  rmSync(join(cwd, 'spied'), { force: true });
  const result = shell(script, { cwd, env: { NODE_OPTIONS: '--require ./spy.cjs', FATAL_WRITES: fatalWrites } });
  return { ...result, events: read('spied').trim().split('\n') };
}

test('a small job starts no other Node, and gives the bytes and messages of workers', () => {
  for (const job of [
    'wordcount small --top 9',
    'tfidf small --top 2',
    'sort small',
    `pagerank ${ROOT}data/mill-parts.tsv`,
  ]) {
    const [inline, general] = [job, `${job} --workers 1`].map((args) => succeeded(spied(`"$M" ${args}`)));
    assert.deepEqual([inline.events, general.events], [['parser'], ['parser', 'worker']], job);
    assertSameLines(inline.stdout, general.stdout, job);
    assert.equal(...[inline, general].map(({ stderr }) => stderr.replace(/[\d.]+ s$/gm, '')));
  }
  assertRefused(millrace('tf bad.jsonl', { cwd }), /bad.jsonl, line 2: .*not valid JSON.*\n +in: +tf, stage 1 of 2/);
});

test('for a large file, workers start before the arguments are read, and none is left if they are wrong', () => {
  assert.ok(statSync(join(cwd, 'large')).size > 4 * 2 ** 20);
  const { events, stdout } = succeeded(spied('"$M" wordcount large'));
  assert.equal(events[0], 'worker');
  assertSameLines(stdout, plainJobs([['0', large]]).wordcount());
  // A worker that lived on would hold the command open.
  assertRefused(millrace('wordcount large --nonsense', { cwd, timeout: 30_000 }), /nonsense/);
});

test('norms and --top take the dfs to the postings if they fit, and shuffle the postings if not', () => {
  const twin = plainJobs(texts.map((text, index) => [String(index), text]));
  for (const [flags, options, last] of [
    ['--normalize --min-df 2', { normalize: true, minDf: 2 }, 'rows'],
    ['--top 3 --details', { top: 3, details: true }, 'top'],
  ]) {
    for (const [memory, between] of [
      ['1G', []],
      ['100K', ['regroup', 'weigh']],
    ]) {
      const args = `tfidf small ${flags} --memory ${memory} --split-size 40K --stats stats.json`;
      assertSameLines(output(args, { cwd }), twin.tfidf(options), args);
      const { stages } = JSON.parse(read('stats.json'));
      assert.deepEqual(
        stages.map(({ name }) => name),
        ['census', 'invert', 'dfs', ...between, last],
      );
      assert.deepEqual(
        stages.map(({ number }) => number),
        stages.map((_, index) => index + 1),
      );
    }
  }
});

test('reducers write their ranges to a new file themselves, and give the bytes of hashed parts that are joined', () => {
  for (const job of ['tfidf large', 'tfidf large --top 30 --memory 260M', 'sort large']) {
    const joined = output(`${job} --reducers 3`, { cwd });
    const { events } = succeeded(spied(`{ "$M" ${job} --workers 2 && echo end; } > result`));
    assert.ok(events.filter((event) => event === 'write').length >= 2, job);
    assertSameLines(read('result'), `${joined}end\n`, job);
    assertSameLines(output(`${job} --workers 2`, { cwd }), joined, job);
  }
});

test('a file that already holds something, or also gets the messages, is written by the command alone', () => {
  const expected = output('sort large', { cwd });
  assert.ok(!succeeded(spied('echo start > result; "$M" sort large >> result')).events.includes('write'));
  assertSameLines(read('result'), `start\n${expected}`);
  assert.ok(!succeeded(spied('"$M" sort large --quiet > result 2>&1')).events.includes('write'));
  assertSameLines(read('result'), expected);
});

test('a worker that dies while it writes is followed by one that writes the rest, also from its overflow file', () => {
  const expected = output('tfidf large', { cwd });
  for (const memory of ['1G', '10M']) {
    const { stderr } = succeeded(spied(`"$M" tfidf large --workers 2 --memory ${memory} > result`, '^[134]$'));
    assert.equal(stderr.match(/was ended by SIGKILL/g).length, 3);
    assertSameLines(read('result'), expected);
  }
});

test('a job that fails after it has begun to write leaves the file empty', () => {
  const { code, stderr } = spied('"$M" tfidf large --workers 2 --attempts 1 > result', '^2$');
  assert.equal(code, 1);
  assert.match(stderr, /reduce task 1: was ended by SIGKILL/);
  assert.equal(read('result'), '');
});
