import { once } from 'node:events';
import split2 from 'split2';
import { killGroup } from '../process-group.ts';
import type { TaskLog } from '../task-log.ts';
import type { Watchdog } from '../watchdog.ts';
import type { Subprocess } from './spawn-worker.ts';
import { DONE_PREFIX, type OnRead, PROGRESS_PREFIX, type Request, RUNNING_PREFIX, type TaskResult } from './tasks.ts';

/** How a worker ended in the middle of a task. */
export interface Death {
  exitCode?: number;
  ending?: string;
  wasInCombiner: boolean;
  /** It was ended because it showed no sign of life. */
  wasSilent: boolean;
}

export type Outcome = { result: TaskResult } | { death: Death };

/** What runs a lane's tasks, one at a time. */
export interface Worker {
  readonly lane: number;
  readonly isAlive: boolean;
  /** A task that is still to come is waited for, unless the worker dies first. */
  run(task: Request | Promise<Request>, log: TaskLog, onProgress: OnRead, timeoutMs: number): Promise<Outcome>;
  stop(): Promise<void>;
}

/** The runner's handle on one worker process. */
export class WorkerProcess implements Worker {
  isAlive = true;
  private readonly ended: Promise<Pick<Death, 'exitCode' | 'ending'>>;
  private onLine: (line: string) => void = () => {};

  constructor(
    private readonly subprocess: Subprocess,
    readonly lane: number,
    watchdog: Watchdog,
  ) {
    watchdog.watch(subprocess.pid);
    subprocess.stderr?.pipe(split2()).on('data', (line: string) => this.onLine(line));
    // A command that outlived the worker would hold stderr open, and the failure would never be reported.
    subprocess.once('exit', () => {
      this.kill();
      watchdog.forget(subprocess.pid);
    });
    this.ended = once(subprocess, 'close').then(
      async ([exitCode, signal]) => {
        await new Promise(setImmediate);
        if (!signal) return { exitCode };
        return { ending: `was ended by ${signal}${signal === 'SIGKILL' ? ' (perhaps for lack of memory)' : ''}` };
      },
      (error) => {
        this.isAlive = false;
        return { ending: `could not start: ${error.message}` };
      },
    );
  }

  async run(task: Request | Promise<Request>, log: TaskLog, onProgress: OnRead, timeoutMs: number): Promise<Outcome> {
    const request = await Promise.race([task, this.ended.then(() => undefined)]);
    let wasInCombiner = false;
    const silence = new Silence(timeoutMs, () => this.interrupt());
    const outcome = await new Promise<Outcome>((resolve) => {
      this.onLine = (line) => {
        silence.break();
        if (line.startsWith(DONE_PREFIX)) resolve({ result: JSON.parse(line.slice(DONE_PREFIX.length)) });
        else if (line.startsWith(PROGRESS_PREFIX)) onProgress(Number(line.slice(PROGRESS_PREFIX.length)));
        else if (line.startsWith(RUNNING_PREFIX)) wasInCombiner = line.endsWith('combiner');
        else log.add(line);
      };
      this.ended.then((death) => resolve({ death: { ...death, wasInCombiner, wasSilent: silence.isTooLong } }));
      if (request) this.subprocess.stdin?.write(`${JSON.stringify(request)}\n`);
    });
    silence.end();
    if (silence.isTooLong) this.kill();
    return outcome;
  }

  /** Nothing in a worker is worth a polite request: its files are temporary, and it may be deep in a loop. */
  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }

  /** A user's function that is broken off in this way still says which record it had. */
  private interrupt(): void {
    this.subprocess.kill('SIGINT');
    setTimeout(() => this.kill(), LAST_WORDS_MS).unref();
  }

  private kill(): void {
    if (this.isAlive) killGroup(this.subprocess.pid);
    this.isAlive = false;
  }
}

const LAST_WORDS_MS = 2000;
const TICKS_IN_TIMEOUT = 10;

/** Counts ticks instead of reading the clock, so that the time that a machine sleeps is not held against a task. */
class Silence {
  private ticks = 0;
  private readonly timer: NodeJS.Timeout | undefined;

  constructor(timeoutMs: number, onTooLong: () => void) {
    const tickMs = Math.min(timeoutMs / TICKS_IN_TIMEOUT, 2 ** 31 - 1);
    if (timeoutMs > 0) this.timer = setInterval(() => this.ticks++ === TICKS_IN_TIMEOUT && onTooLong(), tickMs);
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
