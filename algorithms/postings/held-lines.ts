import { closeSync, readSync } from 'node:fs';
import { writeAll } from '../../lib/bytes/files.ts';
import { copyBytes, type Span } from '../../lib/bytes/span.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import { openNamelessFile } from '../../lib/records/spool.ts';
import { badPostings, LONGEST_POSTINGS_LINE_BYTES, TOO_LONG } from './format.ts';

export function heldRegion(limitBytes: number) {
  return { held: limitBytes + LONGEST_POSTINGS_LINE_BYTES };
}

/** Postings lines that a kernel reads several times: in its memory up to a limit, beyond that in a temporary file. */
export class HeldLines {
  private readonly start: number;
  private end: number;
  private descriptor: number | undefined;
  /** The sizes of the portions in the file. */
  private readonly portions: number[] = [];

  constructor(
    private readonly kernel: Kernel<never, 'held'>,
    private readonly limitBytes: number,
  ) {
    this.start = kernel.at.held;
    this.end = this.start;
  }

  /** Takes whole lines, and returns the address of their copy. */
  add(lines: Span): number {
    if (lines.length > LONGEST_POSTINGS_LINE_BYTES) throw badPostings(TOO_LONG, lines.bytes, lines.start, lines.start);
    if (this.end - this.start > this.limitBytes) this.moveToFile();
    this.end = copyBytes(lines, lines.start, lines.end, this.kernel.memory, this.end);
    return this.end - lines.length;
  }

  /** For lines that need not be held. Any that were are dropped. */
  readOnce(lines: Span, read: (start: number, end: number) => void): true {
    this.clear();
    read(this.add(lines), this.end);
    return true;
  }

  /** Brings all lines into the kernel's memory, a portion at a time. Call it after the last `add`. */
  replay(read: (start: number, end: number) => void): void {
    const { start } = this;
    if (this.descriptor === undefined) {
      read(start, this.end);
      return;
    }
    this.moveToFile();
    let position = 0;
    for (const size of this.portions) {
      if (readSync(this.descriptor, this.kernel.memory.bytes, start, size, position) < size)
        throw new Error('a temporary file is cut short');
      read(start, start + size);
      position += size;
    }
  }

  clear(): void {
    this.end = this.start;
    if (this.descriptor === undefined) return;
    closeSync(this.descriptor);
    this.descriptor = undefined;
    this.portions.length = 0;
  }

  private moveToFile(): void {
    if (this.end === this.start) return;
    this.descriptor ??= openNamelessFile();
    writeAll(this.descriptor, this.kernel.read('held', this.end));
    this.portions.push(this.end - this.start);
    this.end = this.start;
  }
}
