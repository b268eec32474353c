import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { MOST_UNFINISHED, Scheduler } from '../../search/server/scheduler.ts';

/** Each step of a work takes one millisecond of a clock that nothing else moves. */
function bench() {
  const clock = { now: 0 };
  const scheduler = new Scheduler(() => clock.now);
  function* work(steps, onEnd = () => {}) {
    try {
      for (let step = 0; step < steps; step++) yield void clock.now++;
      return steps;
    } finally {
      onEnd();
    }
  }
  const run = (steps, isAbandoned = () => false, onEnd = undefined) =>
    scheduler.run(() => work(steps, onEnd), isAbandoned);
  return { clock, scheduler, work, run };
}

test('among many slow works, a quick one ends at once and a middling one soon', async () => {
  const { clock, run } = bench();
  const slow = Array.from({ length: 20 }, () => run(1000));
  while (clock.now < 2000) await nextTurn();
  for (const [steps, mostMs] of [
    [3, 3],
    [30, 80],
  ]) {
    const startedAt = clock.now;
    assert.equal(await run(steps), steps);
    assert.ok(clock.now - startedAt <= mostMs, `${steps} steps took ${clock.now - startedAt}`);
  }
  assert.deepEqual(await Promise.all(slow), Array(20).fill(1000));
});

test('a slow work ends although shorter ones keep coming', async () => {
  const { run } = bench();
  let isDone = false;
  const works = [run(100).then(() => (isDone = true))];
  for (let turn = 0; turn < 2000 && !isDone; turn++) {
    if (turn % 2 === 0) works.push(run(12));
    await nextTurn();
  }
  assert.ok(isDone);
  await Promise.all(works);
});

test('a work that nobody waits for is closed, and one that fails takes no other with it', async () => {
  const { clock, scheduler, work, run } = bench();
  let isClosed = false;
  const abandoned = run(
    Infinity,
    () => clock.now > 50,
    () => (isClosed = true),
  );
  function* failing() {
    yield* work(20);
    throw new Error('damaged');
  }
  const other = run(100);
  await assert.rejects(
    scheduler.run(failing, () => false),
    /damaged/,
  );
  assert.deepEqual([await abandoned, isClosed, await other], [undefined, true, 100]);
});

test('works beyond the limit are begun again later, and all end', async () => {
  const { scheduler, work } = bench();
  let startCount = 0;
  function start() {
    startCount++;
    return work(20);
  }
  const results = await Promise.all(
    Array.from({ length: MOST_UNFINISHED + 10 }, () => scheduler.run(start, () => false)),
  );
  assert.deepEqual([new Set(results), startCount], [new Set([20]), MOST_UNFINISHED + 20]);
});
