import { type AsyncChunks, CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import { errorCode, InputError } from '../../lib/errors.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import { KIB, MIB } from '../../lib/units.ts';

/** Data can shrink a thousandfold, and all that one write unpacks is held. */
const WRITE_BYTES = 32 * KIB;
const LONGEST_HELD_LINE_BYTES = 64 * MIB;

class CutShort extends InputError {}

export function isGzip(head: Buffer): boolean {
  return head[0] === 0x1f && head[1] === 0x8b && head[2] === 0x08;
}

/** Also unpacks zlib's own framing. With `onCutShort`, data that ends too soon gives its whole lines, and no error. */
export function gunzip(
  packed: AsyncChunks,
  path: string,
  onCutShort?: (problem: string) => void,
): AsyncGenerator<Buffer> {
  return onCutShort ? wholeLines(unpack(packed, path), onCutShort) : unpack(packed, path);
}

/** Not a `pipeline`, which would drop what it has buffered when an error comes. */
async function* unpack(packed: AsyncChunks, path: string): AsyncGenerator<Buffer> {
  const unzip = (await import('node:zlib')).createUnzip({ chunkSize: CHUNK_BYTES });
  const ready: Buffer[] = [];
  let lineNumber = 1;
  let failure: Error | undefined;
  let wake = () => {};
  unzip.on('data', (chunk) => ready.push(chunk)).on('close', () => wake());
  unzip.on('error', (error) => {
    failure = error;
  });
  const fault = (problem: string, Kind = InputError) =>
    new Kind(`${path}, near line ${lineNumber}: the gzip data ${problem}. Copy or compress the file again.`);

  async function* after(action: (done: () => void) => void): AsyncGenerator<Buffer> {
    if (!unzip.closed) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        action(resolve);
      });
    }
    await new Promise(process.nextTick);
    for (const chunk of ready.splice(0)) {
      lineNumber += countLineEnds(chunk);
      yield chunk;
    }
    if (failure)
      throw errorCode(failure) === 'Z_BUF_ERROR'
        ? fault('is cut short', CutShort)
        : fault(`is damaged (${failure.message})`);
  }

  try {
    let givenBytes = 0;
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += WRITE_BYTES) {
        const slice = chunk.subarray(at, at + WRITE_BYTES);
        const isPastEnd = unzip.bytesWritten < givenBytes;
        if (!isPastEnd) yield* after((done) => unzip.write(slice, done));
        givenBytes += slice.length;
        // Zeros may pad the end. Anything else there would be lost without a word.
        const unused = slice.subarray(Math.max(0, slice.length - (givenBytes - unzip.bytesWritten)));
        if (unused.some((byte) => byte !== 0)) throw fault('is followed by other data');
      }
    }
    yield* after(() => unzip.end());
  } finally {
    unzip.destroy();
  }
}

async function* wholeLines(
  chunks: AsyncIterable<Buffer>,
  onCutShort: (problem: string) => void,
): AsyncGenerator<Buffer> {
  const held: Buffer[] = [];
  let heldBytes = 0;
  try {
    for await (const chunk of chunks) {
      const lineEnd = chunk.lastIndexOf(LF) + 1;
      // In UTF-16, a zero belongs to the line end.
      const end =
        heldBytes > LONGEST_HELD_LINE_BYTES
          ? chunk.length
          : lineEnd + Number(lineEnd > 0 && lineEnd % 2 === 1 && chunk[lineEnd] === 0);
      if (end > 0) {
        yield* [...held.splice(0), chunk.subarray(0, end)];
        heldBytes = 0;
      }
      if (end < chunk.length) held.push(chunk.subarray(end));
      heldBytes += chunk.length - end;
    }
    yield* held;
  } catch (error) {
    if (!(error instanceof CutShort)) throw error;
    onCutShort(error.message.split('. Copy or')[0]);
  }
}
