// Inside the shuffle a line travels in a frame, so that it is searched for its TABs and its end only once:
// the line's length and the key's length, four bytes each, then the line without its LF.
import type { Chunks } from '../bytes/files.ts';
import { copyBytes, Span } from '../bytes/span.ts';

export const HEADER_BYTES = 8;

export function lineLengthAt(view: DataView, frame: number): number {
  return view.getInt32(frame, true);
}

export function keyLengthAt(view: DataView, frame: number): number {
  return view.getInt32(frame + 4, true);
}

export function appendFrame(target: Span, line: Span, keyEnd: number): void {
  target.reserve(HEADER_BYTES + line.length);
  target.view.setInt32(target.end, line.length, true);
  target.view.setInt32(target.end + 4, keyEnd - line.start, true);
  target.end = copyBytes(line, line.start, line.end, target, target.end + HEADER_BYTES);
}

/** Points `line` at the cursor's current line. */
export function lineOf({ data, frame }: FrameCursor, line: Span): Span {
  return line.point(data, frame + HEADER_BYTES, frame + HEADER_BYTES + lineLengthAt(data.view, frame));
}

/** Frames in key order, which can be read once, in either form. Chunks end between frames. */
export interface Sorted {
  read(as: 'frames' | 'lines'): Chunks;
}

/** Steps through chunks of whole frames. After `next`, one starts at `frame` in `data`. */
export class FrameCursor {
  readonly data = new Span();
  frame = 0;
  private frameEnd = 0;
  private readonly chunks: Iterator<Buffer>;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.iterator]();
  }

  next(): boolean {
    const { data } = this;
    while (this.frameEnd >= data.end) {
      const { done, value } = this.chunks.next();
      if (done) return false;
      data.clear();
      data.appendChunk(value);
      this.frameEnd = 0;
    }
    this.frame = this.frameEnd;
    this.frameEnd += HEADER_BYTES + lineLengthAt(data.view, this.frame);
    return true;
  }
}
