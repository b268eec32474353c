// Compression by the real commands, and unpacking in this process.
import { execFileSync } from 'node:child_process';
import { randomSource } from './random.ts';

export function packed(command, input) {
  return execFileSync('sh', ['-c', command], { input, maxBuffer: Infinity });
}

/** Cuts bytes into chunks that share one buffer, as those of a file do. */
export function* chunksOf(bytes, size = 1 << 18) {
  const buffer = Buffer.alloc(Math.min(size, bytes.length));
  for (let at = 0; at < bytes.length; at += size) yield buffer.subarray(0, bytes.copy(buffer, 0, at, at + size));
}

export async function gathered(chunks) {
  const copies = [];
  for await (const chunk of chunks) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

/** Stretches of words, numbers, noise, runs and repeats, which make a compressor use each kind of block. */
export function mixedBytes(size, seed, longestStretch = size / 8) {
  const random = randomSource(seed);
  const words = ['the ', 'mill ', 'race ', 'wheel\n', 'of ', 'flour, ', 'água ', 'река '];
  const bytes = Buffer.alloc(size);
  for (let at = 0; at < size; ) {
    const end = Math.min(size, at + 1 + random.below(random.pick([20, 400, longestStretch])));
    const distance = 1 + random.below(random.pick([20, at + 1]));
    const next = random.pick([
      () => bytes.write(random.pick(words), at) || 1,
      () => bytes.write(`${random.below(5000)}\t`, at),
      () => bytes.writeUInt8(random.below(256), at) - at,
      () => bytes.writeUInt8(random.below(1 + random.below(6)), at) - at,
      () => bytes.writeUInt8(bytes[at - distance] ?? 0, at) - at,
      () => bytes.writeUInt8(bytes[at - 1] ?? 0, at) - at,
    ]);
    while (at < end) at += next();
  }
  return bytes;
}
