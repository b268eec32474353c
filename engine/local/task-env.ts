import { pathToFileURL } from 'node:url';
import type { Phase, StagePosition } from '../events.ts';
import type { Split } from './splits.ts';

/** The variables by which a Hadoop Streaming task knows who it is and what it reads. */
export function taskEnv(
  position: StagePosition,
  phase: Phase,
  index: number,
  reducerCount: number,
  split?: Split,
): Record<string, string> {
  const job = `local${process.pid}_${String(position.number).padStart(4, '0')}`;
  const task = `${job}_${phase[0]}_${String(index).padStart(6, '0')}`;
  const first = split?.[0];
  return {
    mapreduce_job_id: `job_${job}`,
    mapreduce_job_reduces: String(reducerCount),
    mapreduce_task_id: `task_${task}`,
    mapreduce_task_attempt_id: `attempt_${task}_0`,
    mapreduce_task_partition: String(index),
    mapreduce_task_ismap: String(phase === 'map'),
    ...(first && {
      mapreduce_map_input_file: `file:${pathToFileURL(first.file.location ?? first.file.path).pathname}`,
      mapreduce_map_input_start: String(first.start),
      mapreduce_map_input_length: String(first.end - first.start),
    }),
  };
}
