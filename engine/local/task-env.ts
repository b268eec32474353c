// How a Hadoop Streaming task learns who it is and what it reads.
import type { Phase } from '../events.ts';

export interface TaskIdentity {
  job: number;
  phase: Phase;
  index: number;
  attempt: number;
}

export function taskProperties(
  identity: TaskIdentity,
  reducerCount: number,
  input?: { path: string; start: number; end: number },
): Record<string, string> {
  const { phase, index, attempt } = identity;
  const job = `local${process.pid}_${String(identity.job).padStart(4, '0')}`;
  const task = `${job}_${phase[0]}_${String(index).padStart(6, '0')}`;
  return {
    'mapreduce.job.id': `job_${job}`,
    'mapreduce.job.reduces': String(reducerCount),
    'mapreduce.task.id': `task_${task}`,
    'mapreduce.task.attempt.id': `attempt_${task}_${attempt}`,
    'mapreduce.task.partition': String(index),
    'mapreduce.task.ismap': String(phase === 'map'),
    ...(input && {
      'mapreduce.map.input.file': `file:${input.path}`,
      'mapreduce.map.input.start': String(input.start),
      'mapreduce.map.input.length': String(input.end - input.start),
    }),
  };
}

export function asVariables(properties: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(properties).map(([name, value]) => [name.replace(/[^A-Za-z\d]/g, '_'), value]),
  );
}
