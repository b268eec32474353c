// The worker process of a pipeline.
import { setFlagsFromString } from 'node:v8';
import { writeStderr } from '../../lib/task/reporter.ts';
import { MIB, sum } from '../../lib/units.ts';
import { runTask } from './run-task.ts';
import { serve } from './serve.ts';
import type { PipelineTask } from './tasks.ts';

/** Peeling loops makes code a little faster and compiling slower. On less input than this, it does not pay. */
const LEAST_PEELED_BYTES = 8 * MIB;

serve<PipelineTask>((task, onRead) => {
  if (task.phase !== 'deliver') {
    const ranges = task.phase === 'map' ? task.split : task.runs;
    const isLarge = sum(ranges.map(({ start = 0, end = Infinity }) => end - start)) >= LEAST_PEELED_BYTES;
    setFlagsFromString(isLarge ? '--turbo-loop-peeling' : '--no-turbo-loop-peeling');
  }
  return runTask(task, { onRead, say: writeStderr });
});
