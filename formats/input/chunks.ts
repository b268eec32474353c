// Small tools for a file's bytes as they arrive.
import type { AsyncChunks } from '../../lib/bytes/files.ts';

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
