import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertRefused, millrace, output, scratch, shell, succeeded } from '../../support/command.ts';
import { descendantsOf, isRunning, startJob, waitUntil } from '../../support/processes.ts';

/** A job whose mapper runs `trouble` at its last line, when much of its output and its counter are out. */
function troubled(trouble, files = {}) {
  const source = `import { existsSync, writeFileSync } from 'node:fs';
    import { defineMapper, definePipeline } from 'millrace';
    const mapper = defineMapper((line, { emit, count }) => {
      emit(line);
      count('lines');
      if (line !== 'last') return;
      console.error('reporter:counter:Job,attempts,1');
      const isFirst = process.env.mapreduce_task_attempt_id.endsWith('_0');
      ${trouble}
    });
    definePipeline({ steps: [{ mapper, singleReducer: true }] });`;
  return scratch({ 'job.ts': source, input: INPUT, ...files });
}

const INPUT = `${'a line\n'.repeat(40_000)}last\n`;
const HANG = "writeFileSync('busy', ''); while (!existsSync('go'));";

for (const [name, trouble, warning] of [
  ['crashes', 'process.exit(9)', /exited with code 9/],
  ['is killed', "process.kill(process.pid, 'SIGKILL')", /was ended by SIGKILL/],
  ['hangs', 'for (;;);', /timed out after 2\.0 s/],
]) {
  test(`a task that ${name} is tried again, and its first attempt counts for nothing`, () => {
    const cwd = troubled(`if (isFirst) ${trouble}`);
    const { stdout, stderr } = succeeded(millrace('run job.ts input --task-timeout 2 --memory 1M', { cwd }));
    assert.ok(stdout === INPUT);
    assert.match(stderr, warning);
    assert.match(stderr, /attempts 1, lines 40,001/);
  });
}

test('a task that always hangs fails the job, and bad input is not tried again', () => {
  const { code, stdout, stderr } = millrace('run job.ts input --task-timeout 0.5 --attempts 2', {
    cwd: troubled('for (;;);'),
  });
  assert.deepEqual([code, stdout], [1, '']);
  assert.match(stderr, /timed out.*--task-timeout allows more\), on the last of 2 attempts/);
  assert.doesNotMatch(millrace('df - --docs jsonl', { input: '{' }).stderr, /attempt/);
});

test('a long search for itemsets is no hang', () => {
  const items = Array.from({ length: 50 }, (_, index) => `i${index}`);
  const input = items.map((item) => `${items.filter((other) => other !== item).join(' ')}\n`).join('');
  assertRefused(
    millrace('itemsets - --min-count 30 --closed --max-results 1000000 --task-timeout 1', { input }),
    /more than 1,000,000/,
  );
});

test('after kill -9 of the runner no task lives on, no output appears, and the next run clears up', async () => {
  const cwd = troubled(HANG);
  const jobs = [
    startJob('run job.ts input -o out --tmp-dir temp', { cwd }),
    startJob(
      [
        'streaming',
        '-input',
        'input',
        '-output',
        'streamed',
        '--tmp-dir',
        'temp',
        '-mapper',
        `sh -c ': > ${cwd}/asleep; sleep 600'`,
      ],
      { cwd },
    ),
  ];
  await waitUntil(() => existsSync(join(cwd, 'busy')) && existsSync(join(cwd, 'asleep')));
  const tasks = jobs.flatMap(({ child }) => descendantsOf(child.pid));
  const modes = ['.millrace-out', ...readdirSync(join(cwd, 'temp')).map((name) => `temp/${name}`)].map(
    (name) => statSync(join(cwd, name)).mode & 0o777,
  );
  assert.deepEqual(new Set(modes), new Set([0o700]), 'temporary files are private');
  for (const { child } of jobs) child.kill('SIGKILL');
  await waitUntil(() => !tasks.some(isRunning), 5);
  assert.ok(!existsSync(join(cwd, 'out')) && !existsSync(join(cwd, 'streamed')));
  assert.ok(readdirSync(join(cwd, 'temp')).length > 0);

  for (const folder of ['out', 'streamed']) output(`wordcount input --tmp-dir temp -o ${folder}`, { cwd });
  assert.deepEqual(readdirSync(join(cwd, 'temp')), []);
  assert.deepEqual(
    readdirSync(cwd).filter((name) => name.startsWith('.')),
    [],
  );
});

test('two jobs aimed at one output do not mix, nor does one clear up after the other', async () => {
  const cwd = troubled(HANG);
  const first = startJob('run job.ts input -o out --tmp-dir temp', { cwd });
  await waitUntil(() => existsSync(join(cwd, 'busy')));
  assertRefused(
    millrace('wordcount input -o out --overwrite --tmp-dir temp', { cwd }),
    /another job, process \d+, is writing it/,
  );
  output('wordcount input --tmp-dir temp -o go', { cwd });
  succeeded(await first.ended);
  assert.ok(readFileSync(join(cwd, 'out/part-00000'), 'utf8') === INPUT);

  const racers = await Promise.all(
    [1, 2, 3].map((count) => startJob(`wordcount input -o raced --reducers ${count}`, { cwd }).ended),
  );
  assert.deepEqual(racers.map(({ code }) => code).sort(), [0, 2, 2]);
  assert.equal(readdirSync(join(cwd, 'raced')).length, 2 + racers.findIndex(({ code }) => code === 0));
});

test('an old output that a kill left aside is put back', () => {
  const cwd = scratch({ 'bad.jsonl': '{', 'out/part-00000': 'old' });
  mkdirSync(join(cwd, '.millrace-out'));
  renameSync(join(cwd, 'out'), join(cwd, '.millrace-out/old'));
  assertRefused(millrace('df bad.jsonl -o out --overwrite', { cwd }), /not valid JSON/);
  assert.equal(readFileSync(join(cwd, 'out/part-00000'), 'utf8'), 'old');
});

test("a link in the place of the output's hidden folder is not followed", () => {
  const cwd = scratch({ f: 'a', 'mine/thesis': 'a' });
  symlinkSync('mine', join(cwd, '.millrace-out'));
  assertRefused(millrace('df f -o out', { cwd }), /belongs to somebody else/);
  assert.deepEqual(readdirSync(join(cwd, 'mine')), ['thesis']);
});

test('a disk without room gives one clear error, and the old output stays', () => {
  const cwd = scratch({
    input: Array.from({ length: 50_000 }, (_, index) => `w${index}\n`).join(''),
    'out/part-00000': 'old',
  });
  for (const job of ['tfidf input -o out', 'sort - -o out < input', 'streaming -input input -mapper cat -output out']) {
    const { code, stderr } = shell(`ulimit -f 100; "$M" ${job} --overwrite --tmp-dir temp`, { cwd });
    assert.equal(code, 1, stderr);
    assert.match(stderr, /^millrace: .*largest size allowed.*--tmp-dir/m);
    assert.doesNotMatch(stderr, /attempt|^\s+at /m);
    assert.equal(readFileSync(join(cwd, 'out/part-00000'), 'utf8'), 'old');
    assert.deepEqual(readdirSync(join(cwd, 'temp')), []);
  }
});
