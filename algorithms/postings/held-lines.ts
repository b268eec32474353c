import { copyBytes, type Span } from '../../lib/bytes/span.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import { Portions, ScratchFile } from '../../lib/records/scratch-files.ts';
import { badPostings, LONGEST_POSTINGS_LINE_BYTES, TOO_LONG } from './format.ts';

export function heldRegion(limitBytes: number) {
  return { held: limitBytes + LONGEST_POSTINGS_LINE_BYTES };
}

/** Postings lines that a kernel reads several times: in its memory up to a limit, beyond that in a temporary file. */
export class HeldLines {
  private readonly start: number;
  private end: number;
  private portions: Portions | undefined;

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
    if (!this.portions) {
      read(start, this.end);
      return;
    }
    this.moveToFile();
    for (const { length } of this.portions.read(this.kernel.memory.bytes.subarray(start))) read(start, start + length);
  }

  clear(): void {
    this.end = this.start;
    this.portions?.close();
    this.portions = undefined;
  }

  private moveToFile(): void {
    if (this.end === this.start) return;
    this.portions ??= new Portions(new ScratchFile());
    this.portions.add(this.kernel.read('held', this.end));
    this.end = this.start;
  }
}
