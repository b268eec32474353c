// The members of a zip file, for archives and for the formats that are packed in one.
import { Readable } from 'node:stream';
import { crc32, createInflateRaw, inflateRawSync } from 'node:zlib';
import { CHUNK_BYTES } from '../../../lib/bytes/files.ts';
import { errorCode, InputError } from '../../../lib/errors.ts';
import { MIB } from '../../../lib/units.ts';
import { Allowance, damaged } from '../../input/archive.ts';
import type { StoredFile } from '../../input/format.ts';
import { type Entry, readDirectory } from './directory.ts';

export interface ZipMember {
  /** With forward slashes. A folder's ends in one. */
  name: string;
  size: number;
  /** A symbolic link, whose content is its target. */
  isLink: boolean;
  /** Each chunk is a buffer of its own. Damage may show only after the last. */
  chunks(): AsyncIterable<Buffer>;
}

const LOCAL_SIGNATURE = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;
const ENCRYPTED_FLAG = 1;
const UNIX_LINK = 0o120000;
const STORED = 0;
const DEFLATED = 8;
const OTHER_METHODS: Record<number, string> = {
  1: 'Shrink',
  6: 'Implode',
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'zstd',
  95: 'xz',
  98: 'PPMd',
};
/** A stream costs more than unpacking a small member does. */
const UNPACKED_AT_ONCE_BYTES = MIB;

/** In the order of the file's own list. */
export async function openZip(
  file: StoredFile,
  path: string,
  allowance = new Allowance(path, file.size),
): Promise<ZipMember[]> {
  const entries: Entry[] = [];
  for (const entry of readDirectory(file, path)) {
    allowance.addMember(entry.name);
    allowance.addBytes(entry.size);
    entries.push(entry);
  }
  let end = 0;
  for (const { offset, packedSize } of [...entries].sort((a, b) => a.offset - b.offset)) {
    if (offset < end) throw damaged(path, 'its members overlap');
    end = offset + LOCAL_HEADER_BYTES + packedSize;
  }
  if (end > file.size) throw damaged(path, 'a member lies past its end');
  return entries.map((entry) => ({
    name: entry.name,
    size: entry.size,
    isLink: entry.unixKind === UNIX_LINK,
    chunks: () => checkedChunks(file, entry, path),
  }));
}

async function* checkedChunks(file: StoredFile, entry: Entry, path: string): AsyncGenerator<Buffer> {
  const { name, flags, method } = entry;
  if (flags & ENCRYPTED_FLAG)
    throw new InputError(`${path} is encrypted. Unpack it with its password, and name what it holds.`);
  if (method !== STORED && method !== DEFLATED) {
    throw new InputError(
      `${path} holds ${name} packed with ${OTHER_METHODS[method] ?? `method ${method}`}, which Millrace cannot read in a zip. Unpack it with 7z x, and name what it holds.`,
    );
  }
  let size = 0;
  let checksum = 0;
  try {
    for await (const chunk of unpacked(file, entry, path)) {
      size += chunk.length;
      if (size > entry.size) break;
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    if (!/^(Z_|ERR_BUFFER_TOO_LARGE)/.test(errorCode(error) ?? '')) throw error;
    throw damaged(path, `${name} cannot be unpacked`);
  }
  if (size !== entry.size || checksum !== entry.checksum) throw damaged(path, `${name} fails its checksum`);
}

function unpacked(file: StoredFile, entry: Entry, path: string): Iterable<Buffer> | AsyncIterable<Buffer> {
  const { name, offset, method, packedSize, size } = entry;
  const header = file.read(offset, LOCAL_HEADER_BYTES);
  if (header.readUInt32LE(0) !== LOCAL_SIGNATURE) throw damaged(path, `${name} is not where it should be`);
  const start = offset + LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
  if (start + packedSize > file.size) throw damaged(path, `${name} lies past its end`);
  if (method === STORED || packedSize === 0) return slices(file, start, packedSize);
  if (Math.max(size, packedSize) <= UNPACKED_AT_ONCE_BYTES)
    return [inflateRawSync(file.read(start, packedSize), { maxOutputLength: size + 1 })];
  const inflate = createInflateRaw({ chunkSize: CHUNK_BYTES });
  return Readable.from(slices(file, start, packedSize), { objectMode: false })
    .on('error', (error) => inflate.destroy(error))
    .pipe(inflate);
}

function* slices(file: StoredFile, start: number, length: number): Generator<Buffer> {
  for (let done = 0; done < length; done += CHUNK_BYTES) {
    yield file.read(start + done, Math.min(CHUNK_BYTES, length - done));
  }
}
