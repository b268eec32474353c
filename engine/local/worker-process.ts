import { execa } from 'execa';
import split2 from 'split2';
import { MIB } from '../../lib/units.ts';
import { killGroup } from '../process-group.ts';
import type { TaskLog } from '../task-log.ts';
import type { Watchdog } from '../watchdog.ts';
import { DONE_PREFIX, type OnRead, PROGRESS_PREFIX, RUNNING_PREFIX, type Task, type TaskResult } from './tasks.ts';

/** Makes glibc return large buffers to the system when they are freed, and back them with huge pages. */
const ALLOCATOR_TUNING = `glibc.malloc.mmap_threshold=${MIB}:glibc.malloc.hugetlb=1`;

/** How a worker ended in the middle of a task. */
export interface Death {
  exitCode?: number;
  ending?: string;
  wasInCombiner: boolean;
  /** It was ended because it showed no sign of life. */
  wasSilent: boolean;
}

export type Outcome = { result: TaskResult } | { death: Death };

/** The runner's handle on one worker. */
export class WorkerProcess {
  isAlive = true;
  private readonly subprocess;
  private readonly ended: Promise<Pick<Death, 'exitCode' | 'ending'>>;
  private onLine: (line: string) => void = () => {};

  constructor(
    workerPath: string,
    readonly lane: number,
    watchdog: Watchdog,
  ) {
    this.subprocess = execa(process.execPath, [workerPath], {
      stdout: 'ignore',
      buffer: false,
      reject: false,
      // In a process group of its own, so that the commands that it starts can be ended with it.
      detached: true,
      env: { GLIBC_TUNABLES: [ALLOCATOR_TUNING, process.env.GLIBC_TUNABLES].filter(Boolean).join(':') },
    });
    watchdog.watch(this.subprocess.pid);
    const lines = this.subprocess.stderr.pipe(split2());
    lines.on('data', (line: string) => this.onLine(line));
    // A command that outlived the worker would hold stderr open, and the failure would never be reported.
    this.subprocess.once('exit', () => {
      this.kill();
      watchdog.forget(this.subprocess.pid);
    });
    this.ended = this.subprocess.then(async ({ exitCode, signal, shortMessage }) => {
      this.isAlive = false;
      await new Promise(setImmediate);
      if (signal)
        return { ending: `was ended by ${signal}${signal === 'SIGKILL' ? ' (perhaps for lack of memory)' : ''}` };
      return exitCode === undefined ? { ending: `could not start: ${shortMessage}` } : { exitCode };
    });
  }

  async run(task: Task, log: TaskLog, onProgress: OnRead, timeoutMs: number): Promise<Outcome> {
    let wasInCombiner = false;
    const silence = new Silence(timeoutMs, () => this.kill());
    const outcome = await new Promise<Outcome>((resolve) => {
      this.onLine = (line) => {
        silence.break();
        if (line.startsWith(DONE_PREFIX)) resolve({ result: JSON.parse(line.slice(DONE_PREFIX.length)) });
        else if (line.startsWith(PROGRESS_PREFIX)) onProgress(Number(line.slice(PROGRESS_PREFIX.length)));
        else if (line.startsWith(RUNNING_PREFIX)) wasInCombiner = line.endsWith('combiner');
        else log.add(line);
      };
      this.ended.then((death) => resolve({ death: { ...death, wasInCombiner, wasSilent: silence.isTooLong } }));
      this.subprocess.stdin.write(`${JSON.stringify(task)}\n`);
    });
    silence.end();
    return outcome;
  }

  /** Nothing in a worker is worth a polite request: its files are temporary, and it may be deep in a loop. */
  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }

  private kill(): void {
    if (this.isAlive) killGroup(this.subprocess.pid);
    this.isAlive = false;
  }
}

const TICKS_IN_TIMEOUT = 10;

/** Counts ticks instead of reading the clock, so that the time that a machine sleeps is not held against a task. */
class Silence {
  private ticks = 0;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(timeoutMs: number, onTooLong: () => void) {
    const tickMs = Math.min(timeoutMs / TICKS_IN_TIMEOUT, 2 ** 31 - 1);
    if (timeoutMs > 0) this.timer = setInterval(() => ++this.ticks > TICKS_IN_TIMEOUT && onTooLong(), tickMs);
  }

  get isTooLong(): boolean {
    return this.ticks > TICKS_IN_TIMEOUT;
  }

  break(): void {
    if (!this.isTooLong) this.ticks = 0;
  }

  end(): void {
    clearInterval(this.timer);
  }
}
