import split2 from 'split2';
import { killGroup } from '../process-group.ts';
import { Watchdog } from '../watchdog.ts';
import type { Installation } from './installation.ts';

/** In other locales the JVM turns what is not ASCII into question marks. */
export const CLIENT_LOCALE = 'C.UTF-8';

export interface ClientResult {
  failed: boolean;
  stdout: string;
  stderr: string;
}

/** Runs Hadoop's commands. */
export class Client {
  private readonly watchdog = new Watchdog();
  private readonly running = new Set<() => Promise<unknown>>();

  constructor(
    readonly installation: Installation,
    /** Generic options such as `-D fs.defaultFS=…`, which file commands need too. */
    private readonly genericOptions: string[],
  ) {}

  /** With `onLine`, the output is passed on line by line instead of being kept. */
  async run(words: string[], options: { cwd?: string; onLine?: (line: string) => void } = {}): Promise<ClientResult> {
    const { cwd, onLine } = options;
    const { subprocess, ended } = await this.start(words, { cwd, buffer: !onLine });
    if (onLine) for (const stream of [subprocess.stdout, subprocess.stderr]) stream.pipe(split2()).on('data', onLine);
    return ended;
  }

  private async start(words: string[], options: { cwd?: string; buffer: boolean | { stdout: false } }) {
    // Loading it takes as long as a small local job.
    const { execa } = await import('execa');
    // In a group of its own, Ctrl-C does not reach it before we have learnt what it submitted.
    const settings = { env: { LC_ALL: CLIENT_LOCALE }, stdin: 'ignore', detached: true, reject: false } as const;
    const subprocess = execa(words[0], words.slice(1), { ...settings, ...options, maxBuffer: 2 ** 29 - 2 ** 20 });
    const stop = () => {
      if (this.running.has(stop)) killGroup(subprocess.pid);
      return ended;
    };
    this.running.add(stop);
    this.watchdog.watch(subprocess.pid);
    const ended = subprocess.then(({ failed, exitCode, stdout = '', stderr = '', shortMessage = '' }): ClientResult => {
      this.running.delete(stop);
      this.watchdog.forget(subprocess.pid);
      return { failed, stdout, stderr: exitCode === undefined ? shortMessage : stderr };
    });
    return { subprocess, stop, ended };
  }

  /** What a file command prints. The command is ended when the reader leaves. */
  async *read(args: string[]): AsyncGenerator<Buffer> {
    const { subprocess, stop, ended } = await this.start(this.fsWords(args), { buffer: { stdout: false } });
    try {
      yield* subprocess.stdout;
      const { failed, stderr } = await ended;
      if (failed) throw fsFailure(stderr);
    } finally {
      await stop();
    }
  }

  fsWords(args: string[]): string[] {
    return [...this.installation.fs, ...this.genericOptions, ...args];
  }

  /** Runs a file command that must succeed. */
  async fs(args: string[], cwd?: string): Promise<void> {
    const { failed, stderr } = await this.run(this.fsWords(args), { cwd });
    if (failed) throw fsFailure(stderr);
  }

  async stopAll(): Promise<void> {
    await Promise.all(Array.from(this.running, (stop) => stop()));
  }
}

/** Hadoop's own words, without its log lines and stack traces. */
export function essence(stderr: string): string {
  const lines = stderr
    .split('\n')
    .filter((line) => line.trim() && !/^\s+(at |\.\.\. \d+ more)| (INFO|DEBUG) /.test(line));
  return lines.slice(-8).join('\n  ');
}

export function fsFailure(stderr: string): Error {
  return new Error(`Hadoop's file system client failed: ${essence(stderr)}`);
}
