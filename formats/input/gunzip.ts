// Node's zlib as a decoder, for gzip and for zlib's own framing.
import { type AsyncChunks, CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { errorCode } from '../../lib/errors.ts';
import { KIB } from '../../lib/units.ts';
import { checkPadding, cutShort, damaged } from './packed-data.ts';

/** Data can shrink a thousandfold, and all that one write unpacks is held. */
const WRITE_BYTES = 32 * KIB;
const ZLIB_FIRST_BYTE = 0x78;

/** Not a `pipeline`, which would drop what it has buffered when an error comes. */
class Inflation {
  private readonly unzip = process.getBuiltinModule('node:zlib').createUnzip({ chunkSize: CHUNK_BYTES });
  private readonly ready: Buffer[] = [];
  private failure?: Error;
  private wake = () => {};

  constructor() {
    this.unzip.on('data', (chunk) => this.ready.push(chunk)).on('close', () => this.wake());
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

  private async *after(action: (done: () => void) => void): AsyncGenerator<Buffer> {
    if (!this.unzip.closed) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        action(resolve);
      });
    }
    await new Promise(process.nextTick);
    yield* this.ready.splice(0);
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
      for (let at = 0; at < chunk.length; at += WRITE_BYTES) {
        let rest = chunk.subarray(at, at + WRITE_BYTES);
        if (!isPastEnd) rest = yield* inflation.write(rest);
        // Node goes on from one gzip member to the next, but not from one zlib stream.
        while (!isPastEnd && firstByte === ZLIB_FIRST_BYTE && rest[0] === ZLIB_FIRST_BYTE) {
          inflation.destroy();
          inflation = new Inflation();
          rest = yield* inflation.write(rest);
        }
        isPastEnd ||= rest.length > 0;
        checkPadding(rest);
      }
    }
    yield* inflation.end();
  } finally {
    inflation.destroy();
  }
}
