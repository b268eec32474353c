import { CR, type Span } from '../../lib/bytes/span.ts';
import { LineSplitter, withFinalLineEnd } from '../../lib/records/lines.ts';
import { formatSize, MIB } from '../../lib/units.ts';
import { BadRecord, type RecordText } from './read-text.ts';
import type { Text } from './text.ts';

/** A record is held whole while it is parsed. Files and lines are not, and have no limit. */
export const LONGEST_RECORD_BYTES = 64 * MIB;

type OnLine = (line: Span, lineInPiece: number) => void;

/** Calls `onRecord` for each line that is not blank, and returns the count of all lines. */
export function readRecordLines(text: RecordText, onRecord: OnLine): Promise<number> {
  return readTextLines(text, (line, lineInPiece) => {
    try {
      if (skipWhiteSpace(line.bytes, line.start, line.end) < line.end) onRecord(line, lineInPiece);
    } catch (error) {
      text.reject(error);
    }
  });
}

export async function readTextLines(text: Text, onLine: OnLine): Promise<number> {
  const lines = new LineSplitter();
  const { line } = lines;
  let lineCount = 0;
  for await (const chunk of withFinalLineEnd(text.chunks)) {
    lines.push(chunk);
    for (; lines.next(); lineCount++) {
      if (line.length > LONGEST_RECORD_BYTES) throw recordTooLong(lineCount);
      if (line.length > 0 && line.bytes[line.end - 1] === CR) line.end--;
      onLine(line, lineCount);
    }
    if (lines.pendingBytes > LONGEST_RECORD_BYTES) throw recordTooLong(lineCount);
  }
  return lineCount;
}

export function recordTooLong(lineInPiece: number): BadRecord {
  const limit = formatSize(LONGEST_RECORD_BYTES);
  return new BadRecord(
    lineInPiece,
    `the record is longer than ${limit}. Store so long a document as a file of its own.`,
  );
}

/** Where the first character that is not white space starts, or `end`. */
export function skipWhiteSpace(bytes: Buffer, start: number, end: number): number {
  for (let at = start; at < end; ) {
    const byte = bytes[at];
    if (byte === 0x20 || (byte >= 0x09 && byte <= 0x0d)) at++;
    else if (byte === 0xc2 && bytes[at + 1] === 0xa0) at += 2;
    else if (byte >= 0xe1 && byte <= 0xef && /^\s/.test(bytes.toString('utf8', at, at + 3))) at += 3;
    else return at;
  }
  return end;
}
