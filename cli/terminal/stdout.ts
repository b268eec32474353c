import { fstatSync, write, writeSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Chunks } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { causeOf, errorCode } from '../../lib/errors.ts';
import { MIB } from '../../lib/units.ts';

const writeSome = promisify(write);

/** For so little, starting a thread to write a file takes longer than writing it. */
const MOST_DIRECT_BYTES = 8 * MIB;

/** Writes in the background while the next chunk is made. Signals get through even when the reader is slow. */
export async function writeStdout(chunks: Chunks): Promise<void> {
  const outgoing = new Span();
  let writing = Promise.resolve();
  let directBytes = fstatSync(1).isFile() ? MOST_DIRECT_BYTES : 0;
  for (const chunk of chunks) {
    directBytes -= chunk.length;
    if (directBytes >= 0) {
      await writeWhole(chunk, true);
      continue;
    }
    await writing;
    outgoing.clear();
    outgoing.appendChunk(chunk);
    writing = writeWhole(outgoing.content());
  }
  await writing;
}

async function writeWhole(chunk: Buffer, isDirect = false): Promise<void> {
  for (let done = 0; done < chunk.length; ) {
    try {
      done += isDirect ? writeSync(1, chunk, done) : (await writeSome(1, chunk, done)).bytesWritten;
    } catch (error) {
      if (errorCode(error) === 'EPIPE') throw error;
      // A socket, which is what Node gives its children, reports a reader that has left in this way.
      if (errorCode(error) === 'ECONNRESET') throw Object.assign(new Error('the reader left'), { code: 'EPIPE' });
      if (errorCode(error) !== 'EAGAIN') throw new Error(`cannot write the result: ${causeOf(error)}`);
      await setTimeout(1);
    }
  }
}
