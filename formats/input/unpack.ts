// Undoes compression. What holds for all codecs is here: layers, limits, messages, and data that is cut short.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import { formatSize, MIB } from '../../lib/units.ts';
import { type CodecName, codecOf, MAGIC_BYTES } from '../known/codecs.ts';
import { discard, peek } from './chunks.ts';
import { gunzip } from './gunzip.ts';
import { loadReader } from './load-reader.ts';
import { CUT_SHORT, type Decoder, isDataFault } from './packed-data.ts';

const MOST_LAYERS = 4;
/** One layer of gzip cannot pass 1032. */
const LARGEST_RATIO = 1100;
/** Up to this size, any ratio is taken. */
const RATIO_FLOOR_BYTES = 1024 * MIB;
/** The same for a layer that holds another, which could keep its decoder busy and give nothing. */
const INNER_RATIO_FLOOR_BYTES = 8 * MIB;
const LONGEST_HELD_LINE_BYTES = 64 * MIB;

export interface Unpacking {
  /** The file's name in messages. */
  path: string;
  /** Hadoop's rule: one layer is undone, whatever it holds and however large that is. */
  isOneLayer?: boolean;
  /** Somebody may be waiting for an answer to the first line. */
  isLive?: boolean;
  /** With this, data that ends too soon gives its whole lines, and no error. */
  onCutShort?(problem: string): void;
}

export async function* unpack(packed: AsyncChunks, outermost: CodecName, unpacking: Unpacking): AsyncGenerator<Buffer> {
  const { path, isOneLayer, isLive, onCutShort } = unpacking;
  let storedBytes = 0;
  let layerCount = 0;
  let lineNumber = 1;
  /** A layer that fails just ends, so that those inside it still give what they can. The first fault is the cause. */
  let fault: { codec: CodecName; problem: string; remedy: string } | undefined;

  async function* stored(): AsyncGenerator<Buffer> {
    for await (const chunk of packed) {
      storedBytes += chunk.length;
      yield chunk;
    }
  }

  async function* layer(source: AsyncChunks, codec: CodecName): AsyncGenerator<Buffer> {
    const depth = ++layerCount;
    const decode = codec === 'gzip' || codec === 'deflate' ? gunzip : loadReader<Decoder>(codec, path);
    let size = 0;
    try {
      for await (const chunk of decode(source)) {
        size += chunk.length;
        if (!isOneLayer && size > LARGEST_RATIO * storedBytes) checkFloor(path, size, depth < layerCount);
        yield chunk;
      }
    } catch (error) {
      if (!isDataFault(error)) throw error;
      fault ??= { codec, problem: error.problem, remedy: error.remedy };
    }
  }

  let content = layer(stored(), outermost);
  while (!isOneLayer) {
    const { head, chunks } = await peek(content, MAGIC_BYTES, isLive ? 1 : MAGIC_BYTES);
    const codec = codecOf(head, path.replace(/\.\w+$/, ''));
    content = codec ? layer(chunks, codec) : chunks;
    if (!codec) break;
    if (layerCount < MOST_LAYERS) continue;
    await discard(chunks);
    throw new InputError(
      `${path} is compressed more than ${MOST_LAYERS} times over. If you trust it, unpack it first.`,
    );
  }
  for await (const chunk of onCutShort ? wholeLines(content, () => !fault) : content) {
    lineNumber += countLineEnds(chunk);
    yield chunk;
  }
  if (!fault) return;
  const problem = `${path}, near line ${lineNumber}: the ${fault.codec} data ${fault.problem}`;
  if (!onCutShort || fault.problem !== CUT_SHORT) throw new InputError(`${problem}. ${fault.remedy}`);
  onCutShort(problem);
}

function checkFloor(path: string, size: number, isPackedAgain: boolean): void {
  const floor = isPackedAgain ? INNER_RATIO_FLOOR_BYTES : RATIO_FLOOR_BYTES;
  if (size <= floor) return;
  throw new InputError(
    `${path} unpacks to more than ${formatSize(floor)}${isPackedAgain ? ' of compressed data' : ''} and more than ` +
      `${LARGEST_RATIO} times its size, as a decompression bomb does. If you trust it, unpack it first.`,
  );
}

/** Holds each unfinished line back, and gives the last one only if the data turns out whole. */
async function* wholeLines(chunks: AsyncIterable<Buffer>, isWhole: () => boolean): AsyncGenerator<Buffer> {
  const held: Buffer[] = [];
  let heldBytes = 0;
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
    if (end < chunk.length) held.push(Buffer.from(chunk.subarray(end)));
    heldBytes += chunk.length - end;
  }
  if (isWhole()) yield* held;
}
