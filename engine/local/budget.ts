// Shares `--memory` among the runner and its workers.
import { clamp, formatSize, KIB, MIB, plural } from '../../lib/units.ts';

/** Resident memory before any data: Node itself, compiled code, the JavaScript heap and the buffers for I/O. */
const RUNNER_BYTES = 72 * MIB;
const WORKER_BYTES = 72 * MIB;
/** The runner holds the list of input files, and the garbage of making it. */
const BYTES_PER_FILE = KIB;
/** A task that runs alone may start a thread in place of each other worker. */
const THREAD_BYTES = 16 * MIB;
const LEAST_USEFUL_TASK_BYTES = 16 * MIB;

export interface Budget {
  workers: number;
  taskBytes: number;
  /** For a task that runs after the other workers have ended. */
  loneTaskBytes: number;
  /** Set when the wishes could not all be met. */
  note?: string;
}

export function planBudget(memoryBytes: number, wantedWorkers: number, fileCount: number, fixedTaskBytes = 0): Budget {
  const workerBytes = WORKER_BYTES + fixedTaskBytes;
  const runnerBytes = RUNNER_BYTES + BYTES_PER_FILE * fileCount;
  const forWorkers = memoryBytes - runnerBytes;
  const affordable = Math.floor(forWorkers / (workerBytes + LEAST_USEFUL_TASK_BYTES));
  const workers = clamp(affordable, 1, wantedWorkers);
  const given = `--memory ${formatSize(memoryBytes)}`;
  if (affordable < 1) {
    const floor = formatSize(runnerBytes + workerBytes + LEAST_USEFUL_TASK_BYTES);
    const taskBytes = Math.max(64 * KIB, Math.floor(memoryBytes / 10));
    return {
      workers,
      taskBytes,
      loneTaskBytes: taskBytes,
      note: `${given} is below the ${floor} that a job needs, and will be exceeded`,
    };
  }
  const note = workers < wantedWorkers ? `${given} has room for ${plural(workers, 'worker')}` : undefined;
  const loneTaskBytes = forWorkers - workerBytes - (workers - 1) * THREAD_BYTES;
  return { workers, taskBytes: Math.floor(forWorkers / workers - workerBytes), loneTaskBytes, note };
}
