import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { test } from 'node:test';
import { assertRefused, DIST, millrace, output, scratch, shell, succeeded } from '../support/command.ts';

const { createStream, defineMapper, definePipeline, defineReducer } = createRequire(import.meta.url)(
  join(DIST, 'library.cjs'),
);
const IMPORT = "import { defineMapper, definePipeline, defineReducer } from 'millrace';\n";
const env = { XDG_CACHE_HOME: scratch() };

const through = (program, input) => pipeline(Readable.from([Buffer.from(input)]), createStream(program), text);
const mapped = (map) => through(defineMapper(map), 'a b\n\n');
const reduced = (reduce) => through(defineReducer(reduce), 'a\t1\na\t2\n');
const jobFolder = (source, files = {}) => scratch({ 'job.ts': IMPORT + source, input: 'a\nb\na\n', ...files });
const runJob = (source, files) => millrace('run job.ts input', { cwd: jobFolder(source, files) });
const asScript = (cwd) => shell(output('run job.ts input --explain shell', { cwd, env }), { cwd });

test('records may be yielded, or returned by a function that takes no task', async () => {
  const yielding = function* (line, { emit }) {
    if (line) yield* [[line, 1], 'alone', { n: 1 }, emit('emitted')];
  };
  assert.equal(await mapped(yielding), 'emitted\na b\t1\nalone\n{"n":1}\n');
  assert.equal(await mapped((line) => [line, 1]), 'a b\t1\n\t1\n');
  assert.equal(await mapped((line) => line !== '' && line.split(' ').map((word) => [word, 1])), 'a\t1\nb\t1\n');
  assert.equal(await mapped((line) => line.toUpperCase()), 'A B\n');
  assert.equal(await mapped((line) => [{ line }, {}]), '{"line":"a b"}\n{}\n{"line":""}\n{}\n');
  assert.equal(await reduced((key, values) => [key, ...values]), 'a\t1\t2\n');
  const swapping = function* (key, values) {
    for (const value of values) yield [value, key];
  };
  assert.equal(await reduced(swapping), '1\ta\n2\ta\n');
  await assert.rejects(
    mapped(async function* () {}),
    /is async/,
  );
  await assert.rejects(
    mapped((line) => [line, null]),
    /not null/,
  );
});

test('what a function that can emit returns by accident is no record', async () => {
  const filtering = (line, { emit }) => line.split(' ').filter((word) => (word ? emit(word) : true));
  assert.equal(await mapped(filtering), 'a\nb\n');
  assert.equal(await mapped((...args) => filtering(args[0], args[1])), 'a\nb\n');
  assert.equal(await mapped((line, ...rest) => filtering(line, rest[0])), 'a\nb\n');
  assert.equal(await mapped((line, { emit }) => line.match(/\w/g)?.map((word) => emit(word))), 'a\nb\n');
  assert.equal(await reduced((key, values, { emit }) => [...values].map((value) => emit(key) ?? value)), 'a\na\n');
  const { stdout, stderr } = succeeded(
    runJob('definePipeline({ steps: [{ mapper: defineMapper((line, { params }) => [line, 1]) }] });'),
  );
  assert.equal(stdout, '');
  assert.match(stderr, /warning: the mapper emitted nothing, and what it returned \(a list\) was ignored/);
});

test('an emit that fails and is caught leaves no part of its record', async () => {
  const map = (line, { emit }) => {
    assert.throws(() => emit('half', undefined));
    emit(line, 1);
  };
  assert.equal(await mapped(map), 'a b\t1\n\t1\n');
});

test('an emit that comes after its task has ended fails the job, even if it is caught', () => {
  const stages = [
    'mapper: defineMapper((line, { emit }) => { setTimeout(() => emit(line), 100); })',
    'reducer: defineReducer((key, _, { emit }) => { Promise.resolve().then(() => emit(key)).catch(() => {}); })',
  ];
  for (const stage of stages) {
    const cwd = jobFolder(`definePipeline({ steps: [{ ${stage} }] });`);
    const late = /called emit after its task had ended, from a promise or a timer \(job\.ts:2\).*mapAsync/;
    assertRefused(millrace('run job.ts input', { cwd }), late);
    const { code, stderr } = asScript(cwd);
    assert.notEqual(code, 0);
    assert.match(stderr, late);
  }
});

test('a loop that reads the input and its own last output gives the last round', () => {
  const source = (after) => `
    const start = defineReducer((key) => [key, 1]);
    const add = defineReducer((key, values, { emit, table }) => emit(key, Number(table('c').get(key)) + [...values].length));
    const sideFiles = { c: { outputOf: 'c' } };
    const label = defineMapper((line, { emit, table }) => emit(line, table('c').get(line)));
    definePipeline({ steps: [{ name: 'c', reducer: start },
      { repeat: [{ name: 'c', inputs: ['input'], reducer: add, sideFiles }], times: 2 }, ${after}] });`;
  const cwd = jobFolder(source(''));
  assert.equal(output('run job.ts input', { cwd }), 'a\t5\nb\t3\n');
  assert.equal(succeeded(asScript(cwd)).stdout, 'a\t5\nb\t3\n');
  assert.equal(succeeded(runJob(source('{ mapper: label, sideFiles }'))).stdout, 'a\t5\na\t5\nb\t3\n');
});

test("objects are written as JSON lines, and one job's folder is the next one's input", () => {
  const value = { s: 'a"b\\n\t\n\\' };
  const cwd = jobFolder(
    `const mapper = defineMapper((line, { emit }) => emit('k', ${JSON.stringify(value)}));
     const reducer = defineReducer((key, [value], { emit }) => { emit(JSON.parse(value)); emit(JSON.stringify(JSON.parse(value))); });
     definePipeline({ steps: [{ mapper, reducer }] });`,
    {
      'next.ts': `${IMPORT}const mapper = defineMapper((line, { emit, fields }) => emit(JSON.parse(fields(line)[0])));
        definePipeline({ steps: [{ mapper }] });`,
    },
  );
  output('run job.ts input -o out', { cwd });
  const lines = output('run next.ts out', { cwd }).trimEnd().split('\n');
  assert.deepEqual(
    lines.map((line) => JSON.parse(line)),
    [value, value],
  );
});

test('what is no step, or no function, is told what is wanted', () => {
  assertRefused(runJob("definePipeline({ steps: ['tfidf'] });"), /a step is a stage .* not "tfidf".*tfidf\(\)\.map/);
  assert.throws(() => defineMapper({ setup() {}, map() {} }), /takes one function, not an object.*using/);
  assert.throws(() => defineReducer(), /takes one function, not undefined/);
  assert.throws(() => definePipeline({ steps: [defineMapper(String)] }), /not a bare mapper/);
  assert.throws(() => definePipeline({ steps: [{ repeat: [null], times: 1 }] }), /not null/);
  assert.throws(() => definePipeline({ steps: [{ repeat: {}, times: 1 }] }), /repeat takes a list/);
});

test('a package that reads its own files is named, and both remedies work', () => {
  const files = {
    'node_modules/@mill/tags/package.json': '{}',
    'node_modules/@mill/tags/index.js': "exports.tag = require('fs').readFileSync(__dirname + '/tag.txt', 'utf8');",
    'node_modules/@mill/tags/tag.txt': 'T',
  };
  const withTag = (loading) =>
    runJob(`${loading}; definePipeline({ steps: [{ reducer: defineReducer((key) => [key, tag]) }] });`, files);
  const { code, stderr } = withTag("import { tag } from '@mill/tags'");
  assert.notEqual(code, 0);
  assert.match(stderr, /The package @mill\/tags is bundled into the job without its data files/);
  const [advised] = /createRequire\S+/.exec(stderr);
  for (const loading of [
    `import { createRequire } from 'node:module'; const { tag } = ${advised}`,
    "import tag from '@mill/tags/tag.txt'",
  ])
    assert.equal(succeeded(withTag(loading)).stdout, 'a\tT\nb\tT\n');
});

test('a combiner runs in the mapper, as often as memory demands, and in a script too', () => {
  const input = Array.from({ length: 60_000 }, (_, index) => `k${(index * 7) % 9001}\t${index % 3}\n`).join('');
  const source = (combiner) => `
    const sum = defineReducer((key, values) => [key, [...values].reduce((total, value) => total + Number(value), 0)]);
    const reducer = defineReducer((key, values, { emit }) => { const all = [...values]; emit(key, all.reduce((a, b) => a + Number(b), 0), all.length); });
    definePipeline({ steps: [{ ${combiner} reducer }] });`;
  const plain = succeeded(runJob(source(''), { input })).stdout;
  const cwd = jobFolder(source('combiner: sum,'), { input });
  assert.ok(succeeded(asScript(cwd)).stdout === plain.replace(/\d+$/gm, '1'));
  const cramped = output('run job.ts input --memory 1M', { cwd });
  assert.ok(cramped.replace(/\d+$/gm, '') === plain.replace(/\d+$/gm, ''));
  assert.match(cramped, /\t[2-9]$/m);
});
