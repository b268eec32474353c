import { closeSync, openSync, readSync } from 'node:fs';
import { Span, sharedLength } from '../../lib/bytes/span.ts';
import { HEADER_BYTES, keyLengthAt, lineLengthAt } from './frames.ts';

/** Sorted frames in a range of a file. */
export interface Run {
  path: string;
  start: number;
  end: number;
}

export class RunReader {
  readonly data: Span;
  /** Where the current frame starts. */
  frame = 0;
  keyLength = 0;
  /** How many bytes the current key shares with the one before it. */
  shared = 0;
  private frameEnd = 0;
  private position: number;
  private readonly descriptor: number;

  constructor(
    private readonly run: Run,
    bufferBytes: number,
    private readonly onRead: (byteCount: number) => void,
  ) {
    this.data = new Span(Math.min(bufferBytes, run.end - run.start));
    this.position = run.start;
    this.descriptor = openSync(run.path, 'r');
  }

  next(): boolean {
    if (!this.holdsNextFrame() && !this.refill()) return false;
    const { view } = this.data;
    const frame = this.frameEnd;
    const keyLength = keyLengthAt(view, frame);
    const limit = Math.min(keyLength, this.keyLength);
    this.shared = sharedLength(view, this.frame + HEADER_BYTES, view, frame + HEADER_BYTES, limit);
    this.frame = frame;
    this.keyLength = keyLength;
    this.frameEnd = frame + HEADER_BYTES + lineLengthAt(view, frame);
    return true;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private holdsNextFrame(): boolean {
    const room = this.data.end - this.frameEnd - HEADER_BYTES;
    return room >= 0 && room >= lineLengthAt(this.data.view, this.frameEnd);
  }

  /** Keeps the current frame, which the next key is compared with. */
  private refill(): boolean {
    const { data, run } = this;
    if (this.position === run.end) return false;
    data.start = this.frame;
    this.frameEnd -= this.frame;
    this.frame = 0;
    data.compact();
    while (!this.holdsNextFrame()) {
      data.reserve(1);
      const wanted = Math.min(data.capacity - data.end, run.end - this.position);
      const count = readSync(this.descriptor, data.bytes, data.end, wanted, this.position);
      if (count === 0) throw new Error(`the temporary file ${run.path} is cut short`);
      data.end += count;
      this.position += count;
      this.onRead(count);
    }
    return true;
  }
}
