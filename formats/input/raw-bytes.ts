// A piece's bytes as stored, or with their compression undone.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { Fields } from '../../lib/records/fields.ts';
import { LineSplitter, withFinalLineEnd } from '../../lib/records/lines.ts';
import type { Piece, Pieces } from '../../lib/task/piece.ts';
import { type CodecName, codecOf, MAGIC_BYTES } from '../known/codecs.ts';
import { peek } from './chunks.ts';
import { unpack } from './unpack.ts';

/** Whether a file that starts with these bytes is compressed. */
export function isPacked(head: Buffer, name: string): boolean {
  return codecOf(head, name) !== undefined;
}

export interface RawBytes {
  chunks: AsyncChunks;
  /** The name of the compression that is undone; of several, the outermost. */
  codec?: CodecName;
}

export async function rawBytes(piece: Piece, onCutShort?: (problem: string) => void): Promise<RawBytes> {
  if (piece.isPartial) return { chunks: piece.bytes() };
  const { file, isLive } = piece;
  const { head, chunks } = await peek(piece.bytes(), MAGIC_BYTES, isLive ? 1 : MAGIC_BYTES);
  const codec = codecOf(head, file.path);
  return codec ? { chunks: unpack(chunks, codec, { path: file.path, isLive, onCutShort }), codec } : { chunks };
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
