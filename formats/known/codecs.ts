// The kinds of compression that are undone, and how each is recognised.

/** gzip and deflate are built in. Each of the others has a reader of its name. */
export type CodecName = 'gzip' | 'deflate' | 'bzip2' | 'zstd' | 'xz';

/** Enough of a file to tell its codec. */
export const MAGIC_BYTES = 16;

export const ZSTD_MAGIC = '\x28\xb5\x2f\xfd';
export const XZ_MAGIC = '\xfd7zXZ\0';

/** Two bytes prove nothing, so these count only with Hadoop's suffix. */
const ZLIB_HEADERS = ['x\x01', 'x\x5e', 'x\x9c', 'x\xda'];

export function codecOf(head: Buffer, name: string): CodecName | undefined {
  const start = head.toString('latin1', 0, MAGIC_BYTES);
  if (start.startsWith('\x1f\x8b\x08')) return 'gzip';
  // The mark of a block follows, or that of the end.
  if (/^BZh[1-9]/.test(start) && (start.startsWith('1AY&SY', 4) || start.startsWith('\x17rE8P\x90', 4))) return 'bzip2';
  // pzstd starts with a frame that is to be skipped.
  if (start.startsWith(ZSTD_MAGIC) || (head[0] >> 4 === 5 && start.startsWith('*M\x18', 1))) return 'zstd';
  if (start.startsWith(XZ_MAGIC)) return 'xz';
  return ZLIB_HEADERS.includes(start.slice(0, 2)) && /\.deflate$/i.test(name) ? 'deflate' : undefined;
}
