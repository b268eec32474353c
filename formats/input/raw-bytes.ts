// A piece's bytes as stored, or as packed inside gzip.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { Fields } from '../../lib/records/fields.ts';
import { LineSplitter, withFinalLineEnd } from '../../lib/records/lines.ts';
import type { Piece, Pieces } from '../../lib/task/piece.ts';
import { peek } from './chunks.ts';
import { gunzip, isGzip } from './gunzip.ts';

/** Whether a file that starts with these bytes is compressed. */
export function isPacked(head: Buffer, _name: string): boolean {
  return isGzip(head);
}

export interface RawBytes {
  chunks: AsyncChunks;
  /** The name of the compression that is undone. */
  codec?: string;
}

export async function rawBytes(piece: Piece, onCutShort?: (problem: string) => void): Promise<RawBytes> {
  if (piece.isPartial) return { chunks: piece.bytes() };
  const { head, chunks } = await peek(piece.bytes(), 3, piece.isLive ? 1 : 3);
  return isGzip(head) ? { chunks: gunzip(chunks, piece.file.path, onCutShort), codec: 'gzip' } : { chunks };
}

/** The lines of all pieces, undecoded, in chunks. */
export async function* rawLines(pieces: Pieces): AsyncGenerator<Buffer> {
  for await (const piece of pieces) yield* withFinalLineEnd((await rawBytes(piece)).chunks);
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
