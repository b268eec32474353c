import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch, shell, succeeded } from '../support/command.ts';

const contents = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test("-o writes Hadoop's layout and leaves nothing else", () => {
  const cwd = scratch({ f: 'hello a mapreduce a' });
  assert.equal(output('wordcount f -o deep/out --reducers 3 --tmp-dir temp', { cwd }), '');
  assert.deepEqual(contents(join(cwd, 'deep/out')), {
    _SUCCESS: '',
    'part-00000': 'mapreduce\t1\n',
    'part-00001': '',
    'part-00002': 'a\t2\nhello\t1\n',
  });
  assert.deepEqual(readdirSync(join(cwd, 'deep')), ['out']);
  assert.deepEqual(readdirSync(join(cwd, 'temp')), []);
});

test('a missing input and an existing output are refused before any work', () => {
  const cwd = scratch({ f: 'a', 'out/part-00000': 'old' });
  const refusals = [
    ['f missing -o new', /^millrace: cannot read missing: no such file or folder\n$/],
    ['f -o out', /^millrace: out already exists\. Pass --overwrite.*\n$/],
    ['f -o f/below', /^millrace: cannot write f\/below/],
  ];
  for (const [args, message] of refusals) assertRefused(millrace(`tf --tmp-dir temp ${args}`, { cwd }), message);
  assert.deepEqual(readdirSync(cwd).sort(), ['f', 'out']);
});

test('--overwrite replaces an output only when the new one is whole', () => {
  const old = { _SUCCESS: '', 'part-00007': 'old' };
  const cwd = scratch({ f: 'a', 'bad.jsonl': '{', 'out/_SUCCESS': '', 'out/part-00007': 'old' });
  assertRefused(millrace('wordcount bad.jsonl -o out --overwrite', { cwd }), /not valid JSON/);
  assert.deepEqual(contents(join(cwd, 'out')), old);
  output('wordcount f -o out --overwrite', { cwd });
  assert.deepEqual(contents(join(cwd, 'out')), { _SUCCESS: '', 'part-00000': 'a\t1\n' });
  assert.deepEqual(readdirSync(cwd).sort(), ['bad.jsonl', 'f', 'out']);
});

test("--overwrite never removes an input or somebody's folder", () => {
  const cwd = scratch({ f: 'a', 'out/part-00000': 'a', 'mine/thesis.txt': 'a' });
  assertRefused(millrace('sort out -o out --overwrite', { cwd }), /would remove the input/);
  assertRefused(millrace('sort f -o f --overwrite', { cwd }), /would remove the input/);
  assertRefused(millrace('df f --stopwords out/part-00000 -o out --overwrite', { cwd }), /would remove the input/);
  assertRefused(millrace('sort f -o mine --overwrite', { cwd }), /more than a job's output/);
});

test('a reader that leaves early ends the job quietly', () => {
  const cwd = scratch({ f: Array.from({ length: 200_000 }, (_, index) => `w${index}\n`).join('') });
  for (const command of ['$M tfidf f -q --tmp-dir temp', '$M sort f -q --tmp-dir temp', '$M map wordcount f']) {
    const { stdout, stderr } = shell(`{ ${command}; echo "code $?" >&2; } | head -n 1`, { cwd });
    assert.match(stdout, /^w0\b.*\n$/);
    assert.equal(stderr, 'code 0\n');
  }
  assert.deepEqual(readdirSync(join(cwd, 'temp')), []);
});

test('a result that cannot be written is a failure', { skip: process.platform !== 'linux' }, () => {
  const { code, stderr } = shell('echo a | $M sort -q > /dev/full');
  assert.equal(code, 1);
  assert.match(stderr, /^millrace: cannot write the result: the disk is full/);
});

test('the script runs nothing when printed, keeps odd names as text, and honours -o', () => {
  const odd = `it's $(touch hacked) \`touch hacked\`\n"x" -é`;
  const cwd = scratch({ [`${odd}/${odd}`]: 'a b $(x)', [`${odd}/plain`]: 'b c', stop: "$(x)\nit's\nEOF" });
  const args = ['tfidf', odd, '--stopwords', 'stop', '--tokens', 'whitespace'];
  const script = output([...args, '--explain', 'shell', '-o', `${odd} out`], { cwd });
  assert.deepEqual(readdirSync(cwd).sort(), [odd, 'stop']);
  assert.doesNotMatch(script, /millrace\.cjs|worker\.cjs/);
  succeeded(shell(script, { cwd }));
  assert.deepEqual(contents(join(cwd, `${odd} out`)), { _SUCCESS: '', 'part-00000': output(args, { cwd }) });
  assert.deepEqual(readdirSync(cwd).sort(), [odd, `${odd} out`, 'stop']);
  assertRefused(shell(script, { cwd }), /already exists/);
});

test('the script reads its own stdin, and fails as the job would', () => {
  const script = output('tfidf - --docs jsonl --explain shell');
  assert.equal(succeeded(shell(script, { input: '{"id":"a","text":"x"}' })).stdout, 'x\ta\t0\n');
  assertRefused(shell(script, { input: '{' }), /line 1: .* is not valid JSON/);
});
