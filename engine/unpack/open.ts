// Whether a file is an archive, whatever it is compressed with.
import { discard, peek } from '../../formats/input/chunks.ts';
import type { Format } from '../../formats/input/format.ts';
import { rawBytes } from '../../formats/input/raw-bytes.ts';
import { headOf, recognise } from '../../formats/input/recognise.ts';
import { HEAD_BYTES } from '../../formats/input/sniff.ts';
import { TAR, TAR_BLOCK_BYTES, ZIP } from '../../formats/known/archives.ts';
import { EXIT_BAD_INPUT, exitCodeOf } from '../../lib/errors.ts';
import type { Piece } from '../../lib/task/piece.ts';

export interface OpenArchive {
  path: string;
  format: Format;
  /** With any compression undone. */
  chunks: AsyncGenerator<Buffer>;
  /** Where those very bytes lie on this machine, if they do. */
  localPath?: string;
}

export function hasArchiveSuffix(path: string): boolean {
  return /\.((zip|tar)(\.(gz|bz2|zstd?|xz|deflate))?|tgz|tbz2?|txz|tzst)$/i.test(path);
}

/** Undefined for any other file. */
export async function openArchive(piece: Piece): Promise<OpenArchive | undefined> {
  const { path } = piece.file;
  try {
    const raw = await rawBytes(piece);
    const { head, chunks } = await peek(raw.chunks, HEAD_BYTES, TAR_BLOCK_BYTES);
    const format = archiveFormat(head, path);
    if (format) return { path, format, chunks, localPath: raw.codec ? undefined : piece.localPath };
    await discard(chunks);
  } catch (error) {
    // What becomes of a damaged text is for its job to say.
    if (exitCodeOf(error) !== EXIT_BAD_INPUT || hasArchiveSuffix(path)) throw error;
  }
  return undefined;
}

/** The head shows the first member too, which may look like any format. A docx or an xlsx is a zip, but no archive. */
function archiveFormat(bytes: Buffer, path: string): Format | undefined {
  const head = { bytes, text: '', suffix: '' };
  const isEmptyTar = hasArchiveSuffix(path) && bytes.length >= TAR_BLOCK_BYTES && bytes.every((byte) => byte === 0);
  if (isEmptyTar || TAR.matches(head)) return TAR;
  if (!ZIP.matches(head)) return undefined;
  return hasArchiveSuffix(path) || recognise(headOf(bytes, path, { kind: 'binary' })) === ZIP ? ZIP : undefined;
}
