// A decoder is written as if it could wait for its input: it is a generator that yields nothing when it needs more.
import { CHUNK_BYTES } from '../../../lib/bytes/files.ts';
import { Span } from '../../../lib/bytes/span.ts';
import { checkPadding, cutShort, type Decoder, damaged } from '../../input/packed-data.ts';

export type Steps<Result = void> = Generator<Buffer | undefined, Result>;

/** The bytes that it gives are valid until it is asked for more. */
export class Feed {
  private readonly unread = new Span();
  private hasEnded = false;
  takenBytes = 0;

  push(chunk: Buffer): void {
    this.unread.compact();
    this.unread.appendChunk(chunk);
  }

  end(): void {
    this.hasEnded = true;
  }

  /** Gives fewer bytes only at the end. */
  *peek(count: number): Steps<Buffer> {
    while (this.unread.length < count && !this.hasEnded) yield;
    return this.unread.content().subarray(0, count);
  }

  *take(count: number): Steps<Buffer> {
    const bytes = yield* this.peek(count);
    if (bytes.length < count) throw cutShort();
    this.unread.start += count;
    this.takenBytes += count;
    return bytes;
  }

  *skip(count: number): Steps {
    for (let left = count; left > 0; left -= CHUNK_BYTES) yield* this.take(Math.min(left, CHUNK_BYTES));
  }

  /** Whether these bytes come next, or as many of them as are left. */
  *startsWith(magic: string): Steps<boolean> {
    const next = yield* this.peek(magic.length);
    return next.length > 0 && magic.startsWith(next.toString('latin1'));
  }

  *skipZeros(): Steps {
    while ((yield* this.peek(1))[0] === 0) {
      const end = this.unread.content().findIndex((byte) => byte !== 0);
      yield* this.take(end < 0 ? this.unread.length : end);
    }
  }

  /** Refuses anything more but zeros. */
  *finish(): Steps {
    yield* this.skipZeros();
    const rest = yield* this.peek(1);
    if (this.takenBytes === 0 && rest.length > 0) throw damaged('invalid header');
    checkPadding(rest);
  }
}

export function decoderOf(steps: (feed: Feed) => Steps): Decoder {
  return async function* (packed) {
    const source = Symbol.asyncIterator in packed ? packed[Symbol.asyncIterator]() : packed[Symbol.iterator]();
    const feed = new Feed();
    try {
      for (const chunk of steps(feed)) {
        if (chunk) {
          for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
          continue;
        }
        const step = await source.next();
        if (step.done) feed.end();
        else feed.push(step.value);
      }
    } finally {
      await source.return?.();
    }
  };
}
