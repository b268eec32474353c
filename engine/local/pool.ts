import { Watchdog } from '../watchdog.ts';
import type { Subprocess } from './spawn-worker.ts';
import { type Worker, WorkerProcess } from './worker-process.ts';

/** Gives a worker that is alive, or throws if the work has been called off. */
export type WorkerSource = () => Worker;

/** Worker processes, started when first needed and kept for the whole job: a start of Node costs more than a small task. */
export class Pool {
  private readonly workers: Worker[] = [];
  private isStopped = false;

  constructor(
    private readonly startWorker: (lane: number) => Worker,
    readonly size: number,
  ) {}

  static ofProcesses(spawn: () => Subprocess, size: number): Pool {
    const watchdog = new Watchdog();
    return new Pool((lane) => new WorkerProcess(spawn(), lane, watchdog), size);
  }

  /** Works through the items in order on all workers. The first failure ends the rest. */
  async map<Item, Result>(
    items: Item[],
    work: (item: Item, index: number, worker: WorkerSource) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    const queue = items.entries();
    const failures: unknown[] = [];
    const lanes = Array.from({ length: Math.min(items.length, this.size) }, async (_, lane) => {
      const worker = () => {
        if (this.isStopped || failures.length > 0) throw new Error('the job was stopped');
        return this.workerFor(lane);
      };
      try {
        for (const [index, item] of queue) results[index] = await work(item, index, worker);
      } catch (error) {
        failures.push(error);
        await this.endWorkers();
      }
    });
    await Promise.all(lanes);
    if (failures.length > 0) throw failures[0];
    return results;
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.endWorkers();
  }

  /** Frees the others' memory. They start again when they are needed. */
  keepOnlyFirst(): Promise<void> {
    return this.endWorkers(1);
  }

  private workerFor(lane: number): Worker {
    if (!this.workers[lane]?.isAlive) this.workers[lane] = this.startWorker(lane);
    return this.workers[lane];
  }

  private async endWorkers(fromLane = 0): Promise<void> {
    await Promise.all(this.workers.slice(fromLane).map((worker) => worker.stop()));
  }
}
