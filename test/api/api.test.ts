import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { test } from 'node:test';
import fc from 'fast-check';
import { DIST, output, ROOT, rows, run as runProgram, scratch, succeeded } from '../support/command.ts';
import { chunkSizes, inChunks, randomSource, randomText } from '../support/random.ts';

const { createStream, defineMapper, defineReducer, openIndex, run } = createRequire(import.meta.url)(
  join(DIST, 'library.cjs'),
);
const MILL = join(ROOT, 'data/mill');

test('built-in jobs give the rows of the command, and their counters', async () => {
  assert.deepEqual(
    (await run('tfidf', MILL, { top: 2, dropNumbers: true, stem: false })).rows,
    rows(['tfidf', MILL, '--top', '2', '--drop-numbers']),
  );
  const seen = [];
  const { rows: kept, counters } = await run('wordcount', [scratch({ a: 'b a b' })], {
    onRow: async (row) => void seen.push(row),
  });
  assert.deepEqual(
    [kept, seen, counters],
    [
      [],
      [
        ['a', '1'],
        ['b', '2'],
      ],
      { words: 3 },
    ],
  );
});

test('a failure rejects with the message and the exit code of the command', async () => {
  await assert.rejects(run('df', 'absent'), { message: /^cannot read absent/, exitCode: 2 });
  await assert.rejects(run('df', MILL, { colour: 1 }), /colour/);
  await assert.rejects(run('serve', MILL), /neither a job's file nor one of/);
  await assert.rejects(run('df', MILL, { signal: AbortSignal.abort() }), { name: 'AbortError' });
});

test('an index is built and searched', async () => {
  const folder = join(scratch(), 'index');
  await run('index', MILL, { output: folder, stem: true });
  const index = await openIndex(folder);
  for (const model of ['bm25', 'cosine']) {
    const { hits } = JSON.parse(
      output(['search', folder, 'wheels', 'water', '--model', model, '--top', '2', '--format', 'json']),
    );
    assert.deepEqual(index.search('wheels water', { model, top: 2 }), hits);
  }
  index.close();
});

test('one script defines a pipeline and runs it, once', () => {
  const cwd = scratch({
    input: 'b\na\n',
    'script.mjs': `import { defineMapper, definePipeline, run } from 'millrace';
      const mapper = defineMapper((line, { emit, count, params }) => { emit(line, params.tag); count('lines'); });
      const tagging = definePipeline({ name: 'tagging', steps: [{ mapper }] });
      definePipeline({ name: 'other', steps: [{}] });
      console.log(JSON.stringify(await run(tagging, 'input', { params: { tag: 7 } })));`,
  });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/millrace'));
  const { stdout } = succeeded(runProgram(process.execPath, ['script.mjs'], { cwd }));
  assert.deepEqual(JSON.parse(stdout), {
    rows: [
      ['a', '7'],
      ['b', '7'],
    ],
    counters: { lines: 2 },
  });
});

const through = (stream, bytes, sizes = [1000]) =>
  pipeline(Readable.from(Array.from(inChunks(Buffer.from(bytes), sizes), (chunk) => Buffer.from(chunk))), stream, text);

test('as streams, mappers and reducers give the bytes of the job, however the input is cut', async () => {
  const input = `${randomText(randomSource(1), 500)}\n`;
  const expected = output('wordcount - --min-length 2', { input });
  const sum = defineReducer((word, counts, { emit }) => emit(word, [...counts].length));
  const each = defineMapper((line, { emit }) => {
    const [word, count] = line.split('\t');
    for (let left = Number(count); left > 0; left--) emit(word, 1);
  });
  const property = fc.asyncProperty(chunkSizes, async (sizes) => {
    const counted = await through(createStream('wordcount-mapper', { args: ['--min-length=2'] }), input, sizes);
    const sorted = counted
      .split(/(?<=\n)/)
      .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
      .join('');
    assert.equal(sorted, expected);
    const ones = await through(createStream(each), sorted, sizes);
    for (const reducer of [sum, 'sum-reducer'])
      assert.equal(await through(createStream(reducer), ones.slice(0, -1), sizes), expected);
  });
  await fc.assert(property, { numRuns: 10 });
});

test('a reducer stream gives a key as soon as the next has come, and errors are stream errors', async () => {
  const stream = createStream('sum-reducer');
  stream.write('a\t1\na\t2\nb\t1\n');
  for await (const chunk of stream) {
    assert.equal(String(chunk), 'a\t3\n');
    break;
  }
  await assert.rejects(through(createStream('sum-reducer'), 'b\t1\na\t1\n', [4]), /not sorted/);
  await assert.rejects(through(createStream(defineMapper(JSON.parse)), 'x\n'.repeat(99_999)), /mapper failed/);
  await assert.rejects(through(createStream('wordcount-mapper', { args: ['--colour'] }), 'x'), /colour/);
  assert.throws(() => createStream('../worker'), /no built-in program/);
});
