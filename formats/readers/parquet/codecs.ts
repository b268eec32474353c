// Unpacks one page, whose size is known beforehand.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { unpackZstd } from '../zstd/block.ts';
import { damaged, unsupported } from './faults.ts';
import { unpackSnappy } from './snappy.ts';

const HADOOP_HEADER_BYTES = 8;

const CODECS: Record<string, (bytes: Buffer, size: number) => Uint8Array> = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY: unpackSnappy,
  GZIP: (bytes, size) => gunzipSync(bytes, zlibOptions(size)),
  BROTLI: (bytes, size) => brotliDecompressSync(bytes, zlibOptions(size)),
  ZSTD: unpackZstd,
  LZ4_RAW: unpackLz4,
  LZ4: (bytes, size) => unpackHadoopLz4(bytes, size) ?? unpackLz4(bytes, size),
};

export function unpack(codec: string, bytes: Buffer, size: number): Buffer {
  if (!CODECS[codec]) throw unsupported(`the compression ${codec}`);
  // A page of nulls may be stored as no bytes at all, which no codec takes.
  const page = size === 0 ? new Uint8Array() : CODECS[codec](bytes, size);
  if (page.length !== size) throw damaged('a page has the wrong size');
  return Buffer.from(page.buffer, page.byteOffset, size);
}

function zlibOptions(size: number) {
  return { maxOutputLength: size, chunkSize: size + 64 };
}

function unpackLz4(bytes: Buffer, size: number): Buffer {
  const page = Buffer.allocUnsafeSlow(size);
  return page.subarray(0, unpackLz4Block(bytes, page));
}

/** Hadoop puts two sizes before each block. Some writers gave this codec's name to bare blocks, hence undefined. */
function unpackHadoopLz4(bytes: Buffer, size: number): Buffer | undefined {
  const page = Buffer.allocUnsafeSlow(size);
  let at = 0;
  let done = 0;
  while (at + HADOOP_HEADER_BYTES <= bytes.length) {
    const end = done + bytes.readUInt32BE(at);
    if (end > size) return undefined;
    for (at += 4; done < end; ) {
      const blockEnd = at + 4 > bytes.length ? Infinity : at + 4 + bytes.readUInt32BE(at);
      const length =
        blockEnd > bytes.length ? -1 : unpackLz4Block(bytes.subarray(at + 4, blockEnd), page.subarray(done, end));
      if (length <= 0) return undefined;
      done += length;
      at = blockEnd;
    }
  }
  return done === size ? page : undefined;
}

/** Returns how many bytes were written, or 0 if the block is not valid. */
function unpackLz4Block(block: Buffer, page: Buffer): number {
  let at = 0;
  let done = 0;
  function lengthFrom(nibble: number): number {
    let length = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255 && at < block.length; length += more) more = block[at++];
    return length;
  }
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > block.length || done + literals > page.length) return 0;
    for (const end = at + literals; at < end; ) page[done++] = block[at++];
    if (at + 2 > block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const end = done + lengthFrom(token & 15) + 4;
    if (distance === 0 || distance > done || end > page.length) return 0;
    for (; done < end; done++) page[done] = page[done - distance];
  }
  return done;
}
