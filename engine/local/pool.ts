import { WorkerProcess } from './worker-process.ts';

/** Worker processes, started when first needed and kept for the whole job: a start of Node costs more than a small task. */
export class Pool {
  private readonly workers: WorkerProcess[] = [];
  private isStopped = false;

  constructor(
    private readonly workerPath: string,
    readonly size: number,
  ) {}

  /** Works through the items in order on all workers. The first failure ends it. */
  async map<Item, Result>(
    items: Item[],
    work: (item: Item, index: number, worker: WorkerProcess) => Promise<Result>,
  ): Promise<Result[]> {
    while (!this.isStopped && this.workers.length < Math.min(items.length, this.size)) {
      this.workers.push(new WorkerProcess(this.workerPath));
    }
    const results: Result[] = [];
    const queue = items.entries();
    await Promise.all(
      this.workers.map(async (worker) => {
        for (const [index, item] of queue) results[index] = await work(item, index, worker);
      }),
    );
    if (this.isStopped) throw new Error('the job was stopped');
    return results;
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }
}
