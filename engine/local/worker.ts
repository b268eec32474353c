// The worker process of a pipeline.
import { setFlagsFromString } from 'node:v8';
import { MIB, sum } from '../../lib/units.ts';
import { runMapTask, runReduceTask } from './run-task.ts';
import { serve } from './serve.ts';
import type { MapTask, ReduceTask } from './tasks.ts';

/** Peeling loops makes code a little faster and compiling slower. On less input than this, it does not pay. */
const LEAST_PEELED_BYTES = 8 * MIB;

let lastEnv = {};

serve<MapTask | ReduceTask>((task, onRead) => {
  for (const name of Object.keys(lastEnv)) delete process.env[name];
  lastEnv = task.env;
  Object.assign(process.env, task.env);
  const ranges = task.phase === 'map' ? task.split : task.runs;
  const isLarge = sum(ranges.map(({ start = 0, end = Infinity }) => end - start)) >= LEAST_PEELED_BYTES;
  setFlagsFromString(isLarge ? '--turbo-loop-peeling' : '--no-turbo-loop-peeling');
  return task.phase === 'map' ? runMapTask(task, onRead) : runReduceTask(task, onRead);
});
