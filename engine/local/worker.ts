// The worker process of a pipeline.
import { setFlagsFromString } from 'node:v8';
import { Reporter, writeStderr } from '../../lib/task/reporter.ts';
import { awaitStragglers } from '../../lib/task/stragglers.ts';
import { MIB, sum } from '../../lib/units.ts';
import { runTask } from './run-task.ts';
import { serve } from './serve.ts';
import type { PipelineTask } from './tasks.ts';

/** On less input than this, slower compiling for faster code does not pay. */
const LARGE_TASK_BYTES = 8 * MIB;

const LEFT_RUNNING =
  'a mapper or reducer left a timer or a request running, and whatever that would emit is not in the result. ' +
  'For work that waits, use a chain: lines().mapAsync(…).';

serve<PipelineTask>(async (task, onRead) => {
  if (task.phase !== 'deliver') {
    const ranges = task.phase === 'map' ? task.split : task.runs;
    const isLarge = sum(ranges.map(({ start = 0, end = Infinity }) => end - start)) >= LARGE_TASK_BYTES;
    setFlagsFromString(isLarge ? '--turbo-loop-peeling' : '--no-turbo-loop-peeling');
    // V8 would first compile a kernel quickly and badly, and a long call never switches to the better code.
    if (isLarge) setFlagsFromString('--no-liftoff');
  }
  const result = await runTask(task, { onRead, say: writeStderr });
  if (!(await awaitStragglers())) new Reporter('millrace-worker').warn(LEFT_RUNNING);
  return result;
});
