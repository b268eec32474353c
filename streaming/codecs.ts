// Compression, which Hadoop chooses by a file's suffix.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeThrough } from '../engine/local/command.ts';
import { unpack } from '../formats/input/unpack.ts';
import type { CodecName } from '../formats/known/codecs.ts';
import { type AsyncChunks, FileWriter, readFile } from '../lib/bytes/files.ts';
import { Refusal } from './errors.ts';
import type { Codec } from './plan.ts';

const CODECS_BY_SUFFIX: Record<string, CodecName> = { gz: 'gzip', bz2: 'bzip2', deflate: 'deflate', zst: 'zstd' };

export function codecOf(path: string): CodecName | undefined {
  const suffix = /\.(gz|bz2|deflate|lz4|snappy|zst)$/.exec(path)?.[1];
  if (suffix === undefined || suffix in CODECS_BY_SUFFIX) return CODECS_BY_SUFFIX[suffix ?? ''];
  throw new Refusal(`${path} needs Hadoop's ${suffix} codec, which Millrace lacks. Unpack it, or use gzip or bzip2.`);
}

export function unpacked(packed: AsyncChunks, codec: CodecName, path: string): AsyncChunks {
  return unpack(packed, codec, { path, isOneLayer: true });
}

export async function pack(from: string, to: string, codec: Codec, onProgress: () => void): Promise<void> {
  if (codec === 'bz2') {
    const file = new FileWriter(to);
    const { exitCode } = await pipeThrough({ words: ['bzip2'] }, readFile(from), (chunk) => {
      file.write(chunk);
      onProgress();
    });
    file.close();
    if (exitCode !== 0) throw new Error(`bzip2 exited with code ${exitCode}`);
    return;
  }
  const [{ createDeflate, createGzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream/promises'),
  ]);
  const packer = codec === 'gz' ? createGzip() : createDeflate();
  await pipeline(createReadStream(from), packer.on('data', onProgress), createWriteStream(to));
}
