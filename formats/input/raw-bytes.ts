// A piece's bytes as stored, or as packed inside gzip.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { Fields } from '../../lib/records/fields.ts';
import { LineSplitter, withFinalLineEnd } from '../../lib/records/lines.ts';
import type { Piece, Pieces } from '../../lib/task/piece.ts';
import { gunzip, isGzip } from './gunzip.ts';

/** Looks at the first `length` bytes without consuming them, waiting for `least`. `head` is valid until `chunks` is read. */
export async function peek(
  source: AsyncChunks,
  length: number,
  least = length,
): Promise<{ head: Buffer; chunks: AsyncGenerator<Buffer> }> {
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const copies: Buffer[] = [];
  let first: Buffer | undefined;
  for (let seen = 0; seen < least; ) {
    if (first) copies.push(Buffer.from(first));
    const step = await iterator.next();
    first = step.done ? undefined : step.value;
    if (!first) break;
    seen += first.length;
  }
  if (first) copies.push(first);
  const start = copies.length === 1 ? copies[0] : Buffer.concat(copies);
  return { head: start.subarray(0, length), chunks: resumed(start, iterator) };
}

/** Not inside `peek`: making a generator function for each of many small files is slow. */
async function* resumed(start: Buffer, iterator: AsyncIterator<Buffer> | Iterator<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield start;
    for (let step = await iterator.next(); !step.done; step = await iterator.next()) yield step.value;
  } finally {
    await iterator.return?.();
  }
}

/** For a Node stream, which keeps chunks while their reader reuses its buffer. */
export async function* copied(chunks: AsyncChunks): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Releases the file behind chunks that will not be read. */
export async function discard(chunks: AsyncChunks): Promise<void> {
  for await (const _ of chunks) break;
}

export async function rawBytes(piece: Piece, onCutShort?: (problem: string) => void): Promise<AsyncChunks> {
  if (piece.isPartial) return piece.bytes();
  const { head, chunks } = await peek(piece.bytes(), 3, piece.isLive ? 1 : 3);
  return isGzip(head) ? gunzip(chunks, piece.file.path, onCutShort) : chunks;
}

/** The lines of all pieces, undecoded, in chunks. */
export async function* rawLines(pieces: Pieces): AsyncGenerator<Buffer> {
  for await (const piece of pieces) yield* withFinalLineEnd(await rawBytes(piece));
}

/** Reads the records that an earlier stage wrote. */
export async function readRecords(pieces: Pieces, onRecord: (record: Fields) => void): Promise<void> {
  const lines = new LineSplitter();
  const record = new Fields();
  for await (const chunk of rawLines(pieces)) {
    lines.push(chunk);
    while (lines.next()) {
      record.open(lines.line);
      onRecord(record);
    }
  }
}
