// Node's zlib as a decoder, for gzip and for zlib's own framing.
import { type AsyncChunks, CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { errorCode } from '../../lib/errors.ts';
import { checkPadding, cutShort, damaged } from './packed-data.ts';

/** One write can unpack to a thousand times its size, so zlib is paused when this many chunks wait. */
const MOST_READY_CHUNKS = 4;
const ZLIB_FIRST_BYTE = 0x78;

/** Not a `pipeline`, which would drop what it has buffered when an error comes. */
class Inflation {
  private readonly unzip = process.getBuiltinModule('node:zlib').createUnzip({ chunkSize: CHUNK_BYTES });
  private readonly ready: Buffer[] = [];
  private failure?: Error;
  private wake = () => {};

  constructor() {
    this.unzip.on('data', (chunk) => {
      if (this.ready.push(chunk) >= MOST_READY_CHUNKS) this.unzip.pause();
      this.wake();
    });
    this.unzip.on('close', () => this.wake());
    this.unzip.on('error', (error) => {
      this.failure = error;
    });
  }

  /** Returns the bytes that lie past the end of the data. */
  async *write(bytes: Buffer): AsyncGenerator<Buffer, Buffer> {
    const before = this.unzip.bytesWritten;
    yield* this.after((done) => this.unzip.write(bytes, done));
    return bytes.subarray(this.unzip.bytesWritten - before);
  }

  end(): AsyncGenerator<Buffer> {
    return this.after(() => this.unzip.end());
  }

  destroy(): void {
    this.unzip.destroy();
  }

  private news(): Promise<void> {
    return new Promise((resolve) => {
      this.wake = resolve;
    });
  }

  /** zlib unpacks the next chunk on another thread while one is used. */
  private async *after(action: (done: () => void) => void): AsyncGenerator<Buffer> {
    const { unzip, ready } = this;
    let isDone = false;
    const isBusy = () => !isDone && !unzip.closed;
    if (isBusy()) {
      action(() => {
        isDone = true;
        this.wake();
      });
    }
    do {
      if (isBusy() && ready.length === 0) await this.news();
      const chunks = ready.splice(0);
      unzip.resume();
      await new Promise(process.nextTick);
      yield* chunks;
    } while (isBusy() || ready.length > 0 || (unzip.readableLength > 0 && !unzip.closed));
    if (this.failure) throw errorCode(this.failure) === 'Z_BUF_ERROR' ? cutShort() : damaged(this.failure.message);
  }
}

export async function* gunzip(packed: AsyncChunks): AsyncGenerator<Buffer> {
  let inflation = new Inflation();
  let firstByte: number | undefined;
  let isPastEnd = false;
  try {
    for await (const chunk of packed) {
      firstByte ??= chunk[0];
      if (chunk.length === 0) continue;
      let rest: Buffer = isPastEnd ? chunk : yield* inflation.write(chunk);
      // Node goes on from one gzip member to the next, but not from one zlib stream.
      while (!isPastEnd && firstByte === ZLIB_FIRST_BYTE && rest[0] === ZLIB_FIRST_BYTE) {
        inflation.destroy();
        inflation = new Inflation();
        rest = yield* inflation.write(rest);
      }
      isPastEnd ||= rest.length > 0;
      checkPadding(rest);
    }
    yield* inflation.end();
  } finally {
    inflation.destroy();
  }
}
