import assert from 'node:assert/strict';
import { test } from 'node:test';
import { millrace, scratch, succeeded } from '../../support/command.ts';

function runStage(stage, args = '', input = 'a\nb\nc\n') {
  const source = `import { defineMapper, definePipeline, defineReducer } from 'millrace';
    const attempt = () => Number(process.env.mapreduce_task_attempt_id.at(-1));
    const same = defineReducer((key) => key);
    let calls = 0;
    definePipeline({ steps: [{ ${stage} }] });`;
  return millrace(`run job.ts input ${args}`, { cwd: scratch({ 'job.ts': source, input }) });
}

function assertEndedEarly({ code, stdout, stderr }, cause) {
  assert.deepEqual([code, stdout], [1, '']);
  assert.match(stderr, /attempts, and for the second time on one record/);
  assert.match(stderr, new RegExp(`warning: .*${cause.source}.*starting attempt`));
  assert.match(stderr, new RegExp(`error: ${cause.source}`));
}

test('the same exception twice on one record ends the job', () => {
  const result = runStage('mapper: defineMapper((line) => JSON.parse(line))');
  assertEndedEarly(result, /the mapper failed on a line of input/);
  assert.match(result.stderr, /last of 2 attempts/);
});

test("a combiner's exception is its own, though the mapper catches it", () => {
  const stage = `mapper: defineMapper((line, { emit }) => { for (let n = 0; n < 40_000; n++) try { emit(n); } catch {} }),
    combiner: defineReducer((key) => { if (calls++ === 5) throw 'once'; return key; }), reducer: same`;
  assertEndedEarly(runStage(stage, '--memory 1M', 'a\n'), /the combiner failed on the key "\d+": once/);
});

test('an exception that moves on to another record, however alike, is tried again', () => {
  const stage = "mapper: defineMapper((line) => { if (calls++ === attempt()) throw new Error('busy'); return line; })";
  assert.equal(succeeded(runStage(stage, '', 'a\na\n')).stdout, 'a\na\n');
});

test('a crash is tried as often as allowed', () => {
  const { stderr } = runStage('mapper: defineMapper(() => process.exit(1))', '--attempts 3');
  assert.match(stderr, /on the last of 3 attempts\n/);
});

test('a hang names its record, and a second one there ends the job', () => {
  const cases = [
    ["mapper: defineMapper((line) => { while (line === 'b'); })", /the mapper hung on a line of input, "b"/],
    [
      "reducer: defineReducer((key) => { if (key === 'c') /(a+)+b/.test('a'.repeat(99)); })",
      /the reducer hung on the key "c"/,
    ],
  ];
  for (const [stage, cause] of cases) assertEndedEarly(runStage(stage, '--task-timeout 1'), cause);
});
