// When stdout is a new file, the last stage's reducers write to it themselves, and the result is never copied. Each
// reduces a small range of keys into memory, and writes it when all earlier ranges are written.
import { fstatSync, ftruncateSync } from 'node:fs';
import type { DeliveryTask } from './tasks.ts';

const [STDOUT, STDERR] = [1, 2];

export class ResultFile {
  /** The ranges that are written whole. */
  private doneCount = 0;
  private doneBytes = 0;
  /** Where the range ends whose turn it is. */
  private mostBytes = 0;
  private readonly waiting = new Map<number, () => void>();

  /** The file's size must tell how much of the result is in it, so it must be empty and get no messages. */
  static ofStdout(): ResultFile | undefined {
    const [stdout, stderr] = [fstatSync(STDOUT), fstatSync(STDERR)];
    const isShared = stdout.dev === stderr.dev && stdout.ino === stderr.ino;
    return stdout.isFile() && stdout.size === 0 && !isShared ? new ResultFile() : undefined;
  }

  /** Waits for the range's turn. An attempt that died while it wrote has left the start of the very same bytes. */
  async turnOf(range: number, byteCount: number, attempt: number): Promise<DeliveryTask> {
    if (range > this.doneCount) await new Promise<void>((resolve) => this.waiting.set(range, resolve));
    this.mostBytes = this.doneBytes + byteCount;
    const skipBytes = attempt === 0 ? 0 : fstatSync(STDOUT).size - this.doneBytes;
    if (skipBytes < 0 || skipBytes > byteCount)
      throw new Error('another program has changed the file that stdout goes to');
    return { phase: 'deliver', skipBytes };
  }

  endTurn(): void {
    this.doneBytes = this.mostBytes;
    this.waiting.get(++this.doneCount)?.();
  }

  /** Takes back a result that is not whole, unless another program has written to the file too. No worker may be left. */
  discard(): void {
    if (this.mostBytes > 0 && fstatSync(STDOUT).size <= this.mostBytes) ftruncateSync(STDOUT);
  }
}
