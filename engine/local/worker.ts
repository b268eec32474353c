// The worker process of a pipeline.
import { runMapTask, runReduceTask } from './run-task.ts';
import { serve } from './serve.ts';
import type { MapTask, ReduceTask } from './tasks.ts';

let lastEnv = {};

serve<MapTask | ReduceTask>((task, onRead) => {
  for (const name of Object.keys(lastEnv)) delete process.env[name];
  lastEnv = task.env;
  Object.assign(process.env, task.env);
  return task.phase === 'map' ? runMapTask(task, onRead) : runReduceTask(task, onRead);
});
