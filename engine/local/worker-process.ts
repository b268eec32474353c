import { execa } from 'execa';
import split2 from 'split2';
import { MIB } from '../../lib/units.ts';
import { killGroup } from '../process-group.ts';
import type { TaskLog } from '../task-log.ts';
import { DONE_PREFIX, type OnRead, PROGRESS_PREFIX, RUNNING_PREFIX, type Task, type TaskResult } from './tasks.ts';

/** Makes glibc return large buffers to the system when they are freed, and back them with huge pages. */
const ALLOCATOR_TUNING = `glibc.malloc.mmap_threshold=${MIB}:glibc.malloc.hugetlb=1`;

/** How a worker ended in the middle of a task. */
export interface Death {
  exitCode?: number;
  ending?: string;
  wasInCombiner: boolean;
}

export type Outcome = { result: TaskResult } | { death: Death };

/** The runner's handle on one worker. */
export class WorkerProcess {
  private readonly subprocess;
  private readonly ended: Promise<Omit<Death, 'wasInCombiner'>>;
  private isAlive = true;
  private onLine: (line: string) => void = () => {};

  constructor(workerPath: string) {
    this.subprocess = execa(process.execPath, [workerPath], {
      stdout: 'ignore',
      buffer: false,
      reject: false,
      // In a process group of its own, so that the commands that it starts can be ended with it.
      detached: true,
      env: { GLIBC_TUNABLES: [ALLOCATOR_TUNING, process.env.GLIBC_TUNABLES].filter(Boolean).join(':') },
    });
    const lines = this.subprocess.stderr.pipe(split2());
    lines.on('data', (line: string) => this.onLine(line));
    // A command that outlived the worker would hold stderr open, and the failure would never be reported.
    this.subprocess.once('exit', (code) => {
      if (code !== 0) this.kill();
      this.isAlive = false;
    });
    this.ended = this.subprocess.then(async ({ exitCode, signal, shortMessage }) => {
      await new Promise(setImmediate);
      if (signal)
        return { ending: `was ended by ${signal}${signal === 'SIGKILL' ? ' (perhaps for lack of memory)' : ''}` };
      return exitCode === undefined ? { ending: `could not start: ${shortMessage}` } : { exitCode };
    });
  }

  run(task: Task, log: TaskLog, onProgress: OnRead): Promise<Outcome> {
    return new Promise((resolve) => {
      let wasInCombiner = false;
      this.onLine = (line) => {
        if (line.startsWith(DONE_PREFIX)) resolve({ result: JSON.parse(line.slice(DONE_PREFIX.length)) });
        else if (line.startsWith(PROGRESS_PREFIX)) onProgress(Number(line.slice(PROGRESS_PREFIX.length)));
        else if (line.startsWith(RUNNING_PREFIX)) wasInCombiner = line.endsWith('combiner');
        else log.add(line);
      };
      this.ended.then((death) => resolve({ death: { ...death, wasInCombiner } }));
      this.subprocess.stdin.write(`${JSON.stringify(task)}\n`);
    });
  }

  /** Nothing in a worker is worth a polite request: its files are temporary, and it may be deep in a loop. */
  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }

  private kill(): void {
    if (this.isAlive) killGroup(this.subprocess.pid);
  }
}
