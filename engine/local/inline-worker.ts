import { setImmediate } from 'node:timers/promises';
import type { TaskLog } from '../task-log.ts';
import { runTask } from './run-task.ts';
import { reportFailure } from './serve.ts';
import { type OnRead, type PipelineTask, type Request, RUNNING_PREFIX } from './tasks.ts';
import type { Outcome, Worker } from './worker-process.ts';

/** Runs tasks in the runner's own process, for a job that is over sooner than another Node would start. */
export class InlineWorker implements Worker {
  readonly lane = 0;
  readonly isAlive = true;
  private running: Promise<unknown> = Promise.resolve();

  async run(task: Request | Promise<Request>, log: TaskLog, onProgress: OnRead): Promise<Outcome> {
    let wasInCombiner = false;
    const say = (line: string) => {
      if (line.includes(RUNNING_PREFIX)) wasInCombiner = line.endsWith('combiner');
      else log.add(line);
    };
    let total = 0;
    const onRead = (byteCount: number) => {
      total += byteCount;
      onProgress(total);
    };
    // Signals are heard only between tasks.
    const outcome = setImmediate(task)
      .then((request) => runTask(request as PipelineTask, { say, onRead }))
      .then(
        (result) => ({ result }),
        (error) => ({ death: { exitCode: reportFailure(error, say), wasInCombiner, wasSilent: false } }),
      );
    this.running = outcome;
    return outcome;
  }

  async stop(): Promise<void> {
    await this.running;
  }
}
