// What the readers of graphs share: the lines that they read, and those that they write.
import { type AsyncChunks, CHUNK_BYTES } from '../../../lib/bytes/files.ts';
import { InputError } from '../../../lib/errors.ts';
import { LineSplitter, withFinalLineEnd } from '../../../lib/records/lines.ts';
import { formatSize, MIB } from '../../../lib/units.ts';
import type { GraphRecord, GraphSummary } from '../../graphs/converted.ts';
import type { StoredFile } from '../../input/format.ts';

export const LONGEST_LINE_BYTES = 64 * MIB;
/** The summary must fit the head that all tasks see. Further attributes are left out. */
export const MOST_ATTRIBUTES = 100;
const LONGEST_ATTRIBUTE = 100;

export function faultAt(path: string, line: number, problem: string): InputError {
  return new InputError(`${path}, line ${line}: ${problem}`);
}

/** Gives the attribute's place, adding it if it is new; or -1 if it is left out. */
export function placeOfAttribute(attributes: string[], name: string): number {
  const place = attributes.indexOf(name);
  if (place >= 0 || attributes.length === MOST_ATTRIBUTES || name.length > LONGEST_ATTRIBUTE) return place;
  return attributes.push(name) - 1;
}

export class RecordWriter {
  private pending = '';

  get isFull(): boolean {
    return this.pending.length >= CHUNK_BYTES;
  }

  write(record: GraphRecord | GraphSummary): void {
    this.pending += `${JSON.stringify(record)}\n`;
  }

  take(): Buffer {
    const bytes = Buffer.from(this.pending);
    this.pending = '';
    return bytes;
  }
}

/** For a reader that passes over its file twice. */
export function* chunksOf(file: StoredFile): Generator<Buffer> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES) yield file.read(at, CHUNK_BYTES);
}

export interface Line {
  /** Trimmed. */
  text: string;
  number: number;
}

/** The lines that are neither blank nor `%` comments, a chunk's at a time. */
export async function* contentLines(chunks: AsyncChunks, path: string): AsyncGenerator<Line[]> {
  const splitter = new LineSplitter();
  let number = 0;
  for await (const chunk of withFinalLineEnd(chunks)) {
    const lines: Line[] = [];
    for (splitter.push(chunk); splitter.next(); ) {
      const text = splitter.line.toString().trim();
      number++;
      if (text && !text.startsWith('%')) lines.push({ text, number });
    }
    if (splitter.pendingBytes > LONGEST_LINE_BYTES)
      throw faultAt(path, number + 1, `the line is longer than ${formatSize(LONGEST_LINE_BYTES)}. Break it up.`);
    yield lines;
  }
}
