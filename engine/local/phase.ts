import { sum } from '../../lib/units.ts';
import { addCounter, type Counters, type Observer, type StagePosition } from '../events.ts';
import { TaskFailure } from '../failure.ts';
import { quote } from '../shell/quote.ts';
import { TaskLog } from '../task-log.ts';
import type { Pool } from './pool.ts';
import type { Task, TaskResult } from './tasks.ts';
import type { Death } from './worker-process.ts';

export interface PlannedTask {
  task: Task;
  inputBytes: number;
  /** Its input, for a failure's report. */
  input: string;
}

export interface PhaseContext {
  pool: Pool;
  observer: Observer;
  position: StagePosition;
  /** Only a finished task adds to these. */
  counters: Counters;
}

/** Runs all map tasks, or all reduce tasks, of a stage. */
export function runPhase(
  tasks: PlannedTask[],
  { pool, observer, position, counters }: PhaseContext,
): Promise<TaskResult[]> {
  const { phase } = tasks[0].task;
  const totalBytes = sum(tasks.map(({ inputBytes }) => inputBytes));
  let doneBytes = 0;
  observer.progress(phase, 0, totalBytes);

  return pool.map(tasks, async ({ task, inputBytes, input }, index, worker) => {
    let taskBytes = 0;
    const onProgress = (byteCount: number) => {
      doneBytes += byteCount - taskBytes;
      taskBytes = byteCount;
      observer.progress(phase, doneBytes / (totalBytes || 1), totalBytes);
    };
    const log = new TaskLog(observer);
    const outcome = await worker.run(task, log, onProgress);
    if ('death' in outcome) {
      const { death } = outcome;
      throw new TaskFailure({
        ...death,
        position,
        task: `${phase} task ${index}`,
        input,
        command: culprit(task, death),
        log,
      });
    }
    onProgress(inputBytes);
    for (const [key, amount] of log.counters) addCounter(counters, key, amount);
    return outcome.result;
  });
}

function culprit(task: Task, { wasInCombiner }: Death): string {
  const commandLine = wasInCombiner && task.phase === 'map' ? task.combiner : task.program;
  return commandLine?.words.map(quote).join(' ') ?? '(the shuffle alone)';
}
