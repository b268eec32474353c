// Blocking reads and writes in large chunks: a task has nothing else to do while it waits.
import { closeSync, openSync, readSync, writeSync } from 'node:fs';
import { errorCode } from '../errors.ts';
import { KIB } from '../units.ts';

/** Small enough to stay in the processor's cache between reading and use. */
export const CHUNK_BYTES = 256 * KIB;

/** Takes a chunk. The caller may reuse the chunk's buffer afterwards. */
export type Sink = (chunk: Buffer) => void;

/** Chunks may share one buffer: each is valid until the next is asked for. */
export type Chunks = Iterable<Buffer>;
export type AsyncChunks = AsyncIterable<Buffer> | Chunks;

const pause = new Int32Array(new SharedArrayBuffer(4));

/** A pipe inherited from another Node process may be non-blocking. */
function whenReady(transfer: () => number): number {
  for (let waitMs = 0.05; ; waitMs = Math.min(20, waitMs * 2)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(pause, 0, 0, waitMs);
    }
  }
}

export function writeAll(descriptor: number, chunk: Uint8Array): void {
  for (let done = 0; done < chunk.length; ) {
    done += whenReady(() => writeSync(descriptor, chunk, done));
  }
}

/** Reads a pipe or terminal to its end. */
export function* readDescriptor(descriptor: number): Generator<Buffer> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  for (;;) {
    const count = whenReady(() => readSync(descriptor, buffer, 0, buffer.length, null));
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}

export function* readFile(path: string, start = 0, end = Infinity, chunkBytes = CHUNK_BYTES): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(Math.min(chunkBytes, end - start));
    for (let at = start; at < end; ) {
      // Reading from the start needs no seeking, so it works on pipes too.
      const count = readSync(descriptor, buffer, 0, Math.min(buffer.length, end - at), start === 0 ? null : at);
      if (count === 0) {
        if (end === Infinity) return;
        throw new Error(`${path} became shorter while it was being read`);
      }
      at += count;
      yield buffer.subarray(0, count);
    }
  } finally {
    closeSync(descriptor);
  }
}

export class FileWriter {
  private readonly descriptor: number;

  /** With `bytesWritten`, it goes on with a file that an earlier writer has closed. */
  constructor(
    readonly path: string,
    public bytesWritten = 0,
  ) {
    this.descriptor = openSync(path, bytesWritten > 0 ? 'a' : 'w');
  }

  readonly write: Sink = (chunk) => {
    writeAll(this.descriptor, chunk);
    this.bytesWritten += chunk.length;
  };

  close(): void {
    closeSync(this.descriptor);
  }
}
