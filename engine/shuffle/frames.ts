// Inside the shuffle a line travels in a frame, so that it is searched for its TABs and its end only once:
// the line's length and the key's length, four bytes each, then the line without its LF.
import { copyBytes, type Span } from '../../lib/bytes/span.ts';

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

/** Frames in key order. After `next`, one starts at `frame` in `data`. */
export interface FrameCursor {
  data: Span;
  frame: number;
  next(): boolean;
}
