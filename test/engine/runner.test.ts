import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratch, succeeded } from '../support/command.ts';
import { runStages, runStagesAsScript, sh } from '../support/engine.ts';
import { isRunning, waitUntil } from '../support/processes.ts';

const stage = (parts) => ({ name: 'only', inputs: ['input'], ...parts });
const sum = { bundle: 'sum-reducer' };
const words = { 'a.txt': 'a hello a\n'.repeat(50), 'b.txt': 'mapreduce a' };
const eachWord = { command: ['awk', '{ for (i = 1; i <= NF; i++) print $i "\\t1" }'] };

test("other people's programs run as mapper and reducer, and keys go to Hadoop's partitions", async () => {
  const reducer = sh('cut -f 1 | uniq -c | tr -d " "');
  const { parts } = await runStages([stage({ mapper: eachWord, shuffle: { keyFields: 1 }, reducer })], words, {
    reducers: 3,
    splitBytes: 100,
  });
  assert.deepEqual(parts, ['1mapreduce\n', '', '101a\n50hello\n']);
});

test('a combiner shrinks the shuffle and changes no result', async () => {
  const counting = (combiner) =>
    runStages([stage({ mapper: eachWord, combiner, shuffle: { keyFields: 1 }, reducer: sum })], words);
  const awkSum = {
    command: ['awk', '$1 != k && NR > 1 { print k "\\t" n; n = 0 } { k = $1; n += $2 } END { printf "%s\\t%d", k, n }'],
  };
  const plain = await counting(undefined);
  assert.deepEqual(plain.parts, ['a\t101\nhello\t50\nmapreduce\t1\n']);
  for (const combined of [await counting(sum), await counting(awkSum)]) {
    assert.deepEqual(combined.parts, plain.parts);
    assert.ok(combined.stats[0].shuffledBytes * 10 < plain.stats[0].shuffledBytes);
  }
});

test('a secondary sort orders the values of a key within one partition', async () => {
  const shuffle = { keyFields: 2, partition: { fields: 1 } };
  const { parts } = await runStages(
    [stage({ shuffle })],
    { f: 'hello\tc\nhello\ta\nb\tz\nhello\tb\n' },
    { reducers: 3, splitBytes: 8 },
  );
  assert.deepEqual(parts, ['', 'hello\ta\nhello\tb\nhello\tc\n', 'b\tz\n']);
});

test('ranges give each reducer a similar share, in order', async () => {
  const lines = Array.from({ length: 30_000 }, (_, index) => `${(index * 7919) % 30_000}\n`);
  const { parts } = await runStages(
    [stage({ shuffle: { keyFields: 'line', partition: 'ranges' } })],
    { f: lines.join('') },
    { reducers: 3 },
  );
  assert.equal(parts.join(''), lines.toSorted().join(''));
  for (const part of parts) assert.ok(part.length > lines.join('').length / 5);
});

test('mappers, and then reducers, run at the same time', async () => {
  const meeting = scratch();
  // Each task waits for the other, so this ends only if both are running.
  const meet = sh(`cd '${meeting}'; : > $mapreduce_task_ismap-$mapreduce_task_partition; tries=0
    until [ -e $mapreduce_task_ismap-0 ] && [ -e $mapreduce_task_ismap-1 ]; do
      tries=$((tries + 1)); [ $tries -lt 2000 ] || exit 1; sleep 0.01
    done; echo met`);
  const { parts } = await runStages(
    [stage({ mapper: meet, shuffle: { keyFields: 1 }, reducer: meet })],
    { f: 'a\nb\n' },
    { reducers: 2, splitBytes: 2 },
  );
  assert.deepEqual(parts, ['met\n', 'met\n']);
});

test('counters add up over tasks, and status and progress are passed on', async () => {
  const mapper = sh(
    'echo reporter:counter:Mine,seen,$(wc -l) >&2; echo "reporter:status: at $mapreduce_map_input_start" >&2',
  );
  const { stats, statuses, progress } = await runStages(
    [stage({ mapper })],
    { f: 'a\n'.repeat(10) },
    { splitBytes: 10 },
  );
  assert.deepEqual([...stats[0].counters], [['Mine,seen', 10]]);
  assert.deepEqual(statuses.sort(), ['at 0', 'at 10']);
  assert.deepEqual(progress.at(-1), ['map', 1, 20]);
});

test('a loop feeds a stage its own output until another stage says stop, in the script too', async () => {
  const loop = (times) => [
    { name: 'step', inputs: ['input'], mapper: sh('echo 2') },
    { name: 'value', inputs: ['input'] },
    {
      repeat: [
        {
          name: 'value',
          inputs: ['value'],
          mapper: { command: ['sh', '-c', 'echo $(($(cat) * $(cat "$0")))', { outputOf: 'step' }] },
        },
        { name: 'large', inputs: ['value'], mapper: { command: ['awk', '$1 > 20 { print "stop" }'] } },
      ],
      times,
      until: 'large',
    },
    { name: 'result', inputs: ['value'] },
  ];
  for (const [times, expected, rounds] of [
    [9, '24\n', 3],
    [2, '12\n', 2],
  ]) {
    const { parts, stages } = await runStages(loop(times), { f: '3\n' });
    assert.deepEqual(parts, [expected]);
    assert.equal(stages.at(-2).round, rounds);
    assert.equal(succeeded(await runStagesAsScript(loop(times), { f: '3\n' })).stdout, expected);
  }
});

test('a failed task is reported with its stage, task, input, command, exit code and last words', async () => {
  const mapper = sh('grep -q bad || exit 0; seq 100 >&2; printf "no more" >&2; exit 3');
  const failure = await runStages([stage({ mapper })], { 'f.txt': 'good\nbad\n' }, { splitBytes: 5 }).then(
    assert.fail,
    (error) => error,
  );
  assert.equal(failure.exitCode, 1);
  assert.match(failure.message, /^trial, stage 1 of 1 \(only\), map task 1: exited with code 3\n/);
  assert.match(failure.message, /input: +\S+f\.txt \(bytes 5 to 9\)\n +command: sh -c 'grep -q bad/);
  assert.match(failure.message, /stderr:\n +82\n.*100\n +no more$/s);
});

test('a failure names the combiner or reducer, a signal, or a program that is not there', async () => {
  const failing = (parts, message) =>
    assert.rejects(runStages([stage({ shuffle: { keyFields: 1 }, ...parts })], { f: 'a\n' }), message);
  await failing({ combiner: sh('exit 4') }, /map task 0: exited with code 4.*command: sh -c 'exit 4'/s);
  await failing(
    { reducer: sh('kill -9 $$') },
    /reduce task 0: exited with code 137 \(SIGKILL\).*partition 0 of the shuffle/s,
  );
  await failing({ mapper: { command: ['no-such-program'] } }, /code 127.*no-such-program.* not found/s);
});

test('a failure ends the other tasks and the programs that they started', async () => {
  const pidFile = join(scratch(), 'pid');
  const mapper =
    sh(`if grep -q hang; then echo $$ > '${pidFile}.new'; mv '${pidFile}.new' '${pidFile}'; exec sleep 600; fi
    until [ -e '${pidFile}' ]; do sleep 0.01; done; exit 1`);
  await assert.rejects(runStages([stage({ mapper })], { f: 'hang\nfail\n' }, { splitBytes: 5 }), /map task 1/);
  assert.ok(existsSync(pidFile));
  await waitUntil(() => !isRunning(Number(readFileSync(pidFile, 'utf8'))));
});

test('a script fails, and prints no result, when a command early in a pipe fails', async () => {
  const result = await runStagesAsScript([stage({ mapper: sh('echo half; exit 5'), shuffle: { keyFields: 1 } })], {
    f: 'a\n',
  });
  assert.deepEqual([result.code, result.stdout], [1, '']);
});
