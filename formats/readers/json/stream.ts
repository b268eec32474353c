// Moves a cursor's window along a file. A step that meets the window's end is undone and taken again.
import type { AsyncChunks } from '../../../lib/bytes/files.ts';
import { Span } from '../../../lib/bytes/span.ts';
import { InputError } from '../../../lib/errors.ts';
import { countLineEnds } from '../../../lib/records/line-batches.ts';
import { formatSize, KIB } from '../../../lib/units.ts';
import { LONGEST_RECORD_BYTES } from '../../input/record-lines.ts';
import { BadJson, Cursor, NEEDS_MORE } from './cursor.ts';

const CHUNK_BYTES = 256 * KIB;

export class JsonStream {
  readonly cursor = new Cursor(new Span(), 0, false);
  readonly out = new Span();
  private readonly chunks: AsyncIterator<Buffer> | Iterator<Buffer>;
  private linesPassed = 0;

  constructor(
    chunks: AsyncChunks,
    readonly path: string,
  ) {
    this.chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Reads on until so many bytes lie after the cursor, or the file ends. Places in the window change. */
  async widen(length: number): Promise<void> {
    const { cursor } = this;
    const { window } = cursor;
    // One byte stays, so that a fault at the end of the file has a line.
    window.start = Math.max(0, cursor.at - 1);
    this.linesPassed += countLineEnds(window.bytes.subarray(0, window.start));
    cursor.at -= window.start;
    window.compact();
    while (!cursor.isLast && window.end - cursor.at < length) {
      const next = await this.chunks.next();
      if (next.done) cursor.isLast = true;
      else window.appendChunk(next.value);
    }
  }

  /** Takes steps until one returns false, and yields what they write. A step writes only whole lines. */
  async *repeat(step: () => boolean): AsyncGenerator<Buffer> {
    const { cursor, out } = this;
    for (let goesOn = true; goesOn; ) {
      let { at } = cursor;
      let fault: unknown;
      let written = 0;
      out.clear();
      try {
        for (; goesOn && written < CHUNK_BYTES; at = cursor.at, written = out.end) {
          goesOn = step();
          if (cursor.at - at > LONGEST_RECORD_BYTES) throw this.tooLong(at);
        }
      } catch (error) {
        fault = error;
        cursor.at = at;
      }
      if (written > 0) yield Buffer.from(out.bytes.subarray(0, written));
      if (fault === undefined) continue;
      if (fault !== NEEDS_MORE) throw fault;
      const pending = cursor.window.end - at;
      if (pending > LONGEST_RECORD_BYTES) throw this.tooLong(at);
      await this.widen(Math.min(2 * pending, LONGEST_RECORD_BYTES) + 1);
    }
  }

  /** Takes one step that writes nothing. */
  async read<Result>(step: () => Result): Promise<Result> {
    let result: Result | undefined;
    const steps = this.repeat(() => {
      result = step();
      return false;
    });
    await steps.next();
    return result as Result;
  }

  /** The rest of the file as it is. */
  async *rest(): AsyncGenerator<Buffer> {
    yield this.cursor.window.content();
    for (let next = await this.chunks.next(); !next.done; next = await this.chunks.next()) yield next.value;
  }

  /** Gives a fault in the JSON its file and line. */
  explain(error: unknown): unknown {
    if (!(error instanceof BadJson)) return error;
    return this.refusal(error.at, `${error.message}. Repair the file, or export it again.`);
  }

  private tooLong(at: number): InputError {
    const limit = formatSize(LONGEST_RECORD_BYTES);
    return this.refusal(at, `the record is longer than ${limit}. Store so long a document as a file of its own.`);
  }

  private refusal(at: number, message: string): InputError {
    const line = this.linesPassed + countLineEnds(this.cursor.window.bytes.subarray(0, Math.max(0, at))) + 1;
    return new InputError(`${this.path}, line ${line}: ${message}`);
  }
}
