import assert from 'node:assert/strict';
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, assertSameLines, millrace, output, scratch, succeeded } from '../../support/command.ts';
import { randomEdges } from '../../support/graphs.ts';
import { asLines } from '../../support/plain.ts';
import { startJob, waitUntil } from '../../support/processes.ts';
import { randomSource } from '../../support/random.ts';

const edges = asLines(randomEdges(randomSource(1), 500, 3000));
const RANK = 'pagerank edges --plan iterate --iterations 60 --reducers 2';

for (const signal of ['SIGINT', 'SIGKILL']) {
  test(`after ${signal}, --resume goes on from the last iteration and gives the same bytes`, async () => {
    const cwd = scratch({ edges });
    const job = startJob(`${RANK} -o out --tmp-dir temp`, { cwd });
    await waitUntil(() => job.stderr.includes('iteration 5:'));
    job.child.kill(signal);
    assert.equal((await job.ended).signal, signal);
    assert.ok(!existsSync(join(cwd, 'out')));

    assertRefused(
      millrace(`${RANK} -o out --resume --damping 0.5`, { cwd }),
      /cannot resume: the options have changed/,
    );
    assertRefused(millrace(`${RANK} -o out --resume --reducers 3`, { cwd }), /the options have changed/);
    const { stderr } = succeeded(millrace(`${RANK} -o out --resume --tmp-dir temp`, { cwd }));
    assert.match(stderr, /state \(round 5\): .*resumed\n/);
    assert.match(stderr, /state \(round 60\): .*[\d.]+ s\n/);
    assertSameLines(
      readFileSync(join(cwd, 'out/part-00000'), 'utf8'),
      output('pagerank edges --iterations 60', { cwd }),
    );
    assert.deepEqual(readdirSync(cwd, { recursive: true }).sort(), [
      'edges',
      'out',
      'out/_SUCCESS',
      'out/part-00000',
      'temp',
    ]);
  });
}

const TWO_STAGES = `import { appendFileSync, readFileSync } from 'node:fs';
  import { defineMapper, definePipeline } from 'millrace';
  const first = defineMapper((line, { emit, count }) => { appendFileSync('runs', '.'); count('lines'); emit(line); });
  const second = defineMapper((line, { emit }) => emit(line, readFileSync('needed', 'utf8')));
  definePipeline({ steps: [{ mapper: first }, { mapper: second }] });`;

function failedOnce() {
  const cwd = scratch({ 'job.ts': TWO_STAGES, input: 'a\n' });
  const again = (args) => millrace(`run job.ts input -o out --attempts 1 ${args}`, { cwd });
  const { code, stderr } = again('');
  assert.equal(code, 1);
  assert.match(stderr, /--resume goes on from there/);
  writeFileSync(join(cwd, 'needed'), 'b');
  return { cwd, again, runs: () => readFileSync(join(cwd, 'runs'), 'utf8').length };
}

test('a failed job is resumed without its finished stages running again, and keeps their counters', () => {
  const { cwd, again, runs } = failedOnce();
  appendFileSync(join(cwd, '.millrace-out/stages/journal'), '{"output":{"fol');
  assert.match(succeeded(again('--resume')).stderr, /resuming after 1 finished stage.*lines 1/s);
  assert.deepEqual([runs(), readFileSync(join(cwd, 'out/part-00000'), 'utf8')], [1, 'a\tb\n']);
});

test('changed input or code is refused, and without --resume the job starts again', () => {
  const { cwd, again, runs } = failedOnce();
  appendFileSync(join(cwd, 'job.ts'), 'globalThis.changed = 1;');
  assertRefused(again('--resume'), /the job's programs have changed/);
  writeFileSync(join(cwd, 'input'), 'z\n');
  assertRefused(again('--resume'), /the input has changed/);
  succeeded(again(''));
  assert.equal(runs(), 2);
  assert.ok(!existsSync(join(cwd, '.millrace-out')));
});

test('kept stages that are damaged or gone are not trusted', () => {
  const { cwd, again, runs } = failedOnce();
  truncateSync(join(cwd, '.millrace-out/stages/stage-1/part-00000'), 1);
  assert.match(succeeded(again('--resume')).stderr, /missing or cut short.*starts from the beginning/s);
  rmSync(join(cwd, 'out'), { recursive: true });
  assert.match(succeeded(again('--resume')).stderr, /nothing to resume/);
  assert.equal(runs(), 3);
  assertRefused(millrace('wordcount input --resume', { cwd }), /--resume needs -o/);
});
