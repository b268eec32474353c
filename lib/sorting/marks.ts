// A spill that is to be cut into ranges ends in marks: the keys of evenly spaced frames, and where in it those frames start.
// A mark is a frame itself, whose line is the start of the key and then the offset.
import { readFile } from '../bytes/files.ts';
import { Span } from '../bytes/span.ts';
import { KIB } from '../units.ts';
import { appendFrame, FrameCursor, HEADER_BYTES, keyLengthAt } from './frames.ts';
import type { Spill } from './runs.ts';

export const MARKS_IN_SPILL = 256;
export const LONGEST_MARK_BYTES = KIB;

/** The key is Latin-1 for its bytes, so that strings compare as the keys do. */
export interface Mark {
  key: string;
  offset: number;
}

export class MarkWriter {
  readonly marks = new Span();
  private readonly line = new Span(LONGEST_MARK_BYTES + 4);

  add(data: Span, frame: number, offset: number): void {
    const { line } = this;
    const keyLength = Math.min(keyLengthAt(data.view, frame), LONGEST_MARK_BYTES);
    line.clear();
    line.append(data, frame + HEADER_BYTES, frame + HEADER_BYTES + keyLength);
    line.end = line.bytes.writeUInt32LE(offset, keyLength);
    appendFrame(this.marks, line, keyLength);
  }
}

export function readMarks({ path, offsets, end }: Spill): Mark[] {
  const marks: Mark[] = [];
  const stored = Buffer.concat(Array.from(readFile(path, offsets.at(-1), end), (chunk) => Buffer.from(chunk)));
  for (const cursor = new FrameCursor([stored]); cursor.next(); ) {
    const { bytes, view } = cursor.data;
    const keyEnd = cursor.frame + HEADER_BYTES + keyLengthAt(view, cursor.frame);
    marks.push({
      key: bytes.toString('latin1', cursor.frame + HEADER_BYTES, keyEnd),
      offset: view.getUint32(keyEnd, true),
    });
  }
  return marks;
}
