import { CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { copyBytes, LF, Span } from '../../lib/bytes/span.ts';
import { type FrameCursor, HEADER_BYTES, lineLengthAt } from './frames.ts';

/** Gathers a cursor's frames into chunks: as frames again, for a run, or as the lines that they hold. */
export function* gather(
  cursor: FrameCursor,
  as: 'frames' | 'lines',
  buffer = new Span(CHUNK_BYTES),
): Generator<Buffer> {
  while (fill(cursor, as === 'lines', buffer)) yield buffer.content();
}

/** Apart from the generator, whose loop the compiler optimises less well. */
function fill(cursor: FrameCursor, asLines: boolean, buffer: Span): boolean {
  buffer.clear();
  while (buffer.end < CHUNK_BYTES / 2 && cursor.next()) {
    const { data, frame } = cursor;
    const end = frame + HEADER_BYTES + lineLengthAt(data.view, frame);
    buffer.reserve(end - frame);
    buffer.end = copyBytes(data, asLines ? frame + HEADER_BYTES : frame, end, buffer, buffer.end);
    if (asLines) buffer.bytes[buffer.end++] = LF;
  }
  return buffer.end > 0;
}
