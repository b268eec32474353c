import type { AsyncChunks, Chunks } from '../bytes/files.ts';
import { findByte, LF, Span } from '../bytes/span.ts';

const LINE_END = Buffer.from([LF]);

/** Cuts chunks into lines. Only LF ends a line. */
export class LineSplitter {
  /** The current line, without its LF. */
  readonly line = new Span();
  private readonly unread = new Span();
  /** How much of `unread` is known to hold no LF, so that a very long line is searched once. */
  private searchedBytes = 0;

  push(chunk: Buffer): void {
    this.unread.compact();
    this.unread.appendChunk(chunk);
  }

  /** Call when `next` has returned false and the input has ended: a last line needs no LF. */
  finish(): void {
    if (this.unread.length > 0) this.push(LINE_END);
  }

  /** Bytes that wait for their line to end. */
  get pendingBytes(): number {
    return this.unread.length;
  }

  /** Moves to the next line. False means that more input is needed. */
  next(): boolean {
    const unread = this.unread;
    const end = findByte(unread, LF, unread.start + this.searchedBytes, unread.end);
    if (end === unread.end) {
      this.searchedBytes = unread.length;
      return false;
    }
    this.line.point(unread, unread.start, end);
    unread.start = end + 1;
    this.searchedBytes = 0;
    return true;
  }
}

/** Pulls lines from chunks that can be had without waiting. */
export class LineReader {
  private readonly splitter = new LineSplitter();
  readonly line = this.splitter.line;
  private readonly chunks: Iterator<Buffer>;

  constructor(chunks: Chunks) {
    this.chunks = chunks[Symbol.iterator]();
  }

  next(): boolean {
    return this.splitter.next() || this.refill();
  }

  private refill(): boolean {
    for (let step = this.chunks.next(); !step.done; step = this.chunks.next()) {
      this.splitter.push(step.value);
      if (this.splitter.next()) return true;
    }
    this.splitter.finish();
    return this.splitter.next();
  }
}

/** The same bytes, with an LF added if the last line lacks one. */
export async function* withFinalLineEnd(chunks: AsyncChunks): AsyncGenerator<Buffer> {
  let lastByte = LF;
  for await (const chunk of chunks) {
    if (chunk.length > 0) lastByte = chunk[chunk.length - 1];
    yield chunk;
  }
  if (lastByte !== LF) yield LINE_END;
}

export function joinLines(lines: string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}
