// Compression, which Hadoop chooses by a file's suffix.
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeThrough } from '../engine/local/command.ts';
import { copied } from '../formats/input/chunks.ts';
import { gunzip } from '../formats/input/gunzip.ts';
import { type AsyncChunks, FileWriter, readFile } from '../lib/bytes/files.ts';
import { causeOf, InputError } from '../lib/errors.ts';
import { Refusal } from './errors.ts';
import type { Codec } from './plan.ts';

export function codecOf(path: string): Codec | undefined {
  const suffix = /\.(gz|bz2|deflate|lz4|snappy|zst)$/.exec(path)?.[1];
  if (suffix === undefined || suffix === 'gz' || suffix === 'bz2' || suffix === 'deflate') return suffix;
  throw new Refusal(`${path} needs Hadoop's ${suffix} codec, which Millrace lacks. Unpack it, or use gzip or bzip2.`);
}

export function unpacked(packed: AsyncChunks, codec: Codec, path: string): AsyncChunks {
  return codec === 'bz2' ? bunzip(packed, path) : gunzip(packed, path);
}

async function* bunzip(packed: AsyncChunks, path: string): AsyncGenerator<Buffer> {
  const { default: createBunzip } = await import('unbzip2-stream');
  // The stream is of the oldest kind, which cannot be iterated, and does its work within `write`.
  const stream = createBunzip();
  const ready: Buffer[] = [];
  stream.on('data', (chunk) => ready.push(chunk));
  stream.on('error', (error) => {
    throw new InputError(
      `${path}: the bzip2 data is damaged or cut short (${causeOf(error)}). Copy or compress it again.`,
    );
  });
  for await (const chunk of copied(packed)) {
    stream.write(chunk);
    yield* ready.splice(0);
  }
  stream.end();
  yield* ready;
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
