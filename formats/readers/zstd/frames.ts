// Zstandard's frames (RFC 8878). A kernel unpacks their blocks.
import { kernelCode } from '../../../lib/kernels/code.ts';
import { Kernel } from '../../../lib/kernels/kernel.ts';
import { KIB } from '../../../lib/units.ts';
import { damaged } from '../../input/packed-data.ts';
import { ZSTD_MAGIC } from '../../known/codecs.ts';
import type { Feed, Steps } from '../codecs/feed.ts';
import { historyImports, historyRegion, LONGEST_REACH_BYTES, Spare, unpackFirst } from '../codecs/history.ts';

const LARGEST_BLOCK_BYTES = 128 * KIB;
const STATES_BYTES = 8 + 8 * 512;
const RUN = 1;
const RESERVED = 3;

interface FrameHeader {
  windowBytes: number;
  contentBytes?: number;
  hasChecksum: boolean;
}

const spare = new Spare((capacityBytes) => {
  const regions = {
    packed: LARGEST_BLOCK_BYTES,
    literals: LARGEST_BLOCK_BYTES,
    shares: 4 * 256,
    weights: 256,
    codes: 2 << 11,
    weightStates: STATES_BYTES,
    literalStates: STATES_BYTES,
    offsetStates: STATES_BYTES,
    matchStates: STATES_BYTES,
    ...historyRegion(capacityBytes, LARGEST_BLOCK_BYTES),
  };
  const frame = { windowBytes: 0 };
  const kernel = new Kernel<'startFrame' | 'openBlock' | 'unpackBlock' | 'lowHalfOfHash', keyof typeof regions>(
    kernelCode('zstd'),
    regions,
    historyImports(LARGEST_BLOCK_BYTES, 'zstd -d --long=31', () => frame.windowBytes),
  );
  return { capacityBytes, kernel, frame };
});

export function* unpackFrames(feed: Feed): Steps {
  for (;;) {
    if (yield* feed.startsWith(ZSTD_MAGIC)) yield* unpackFrame(feed, yield* readHeader(feed));
    else if (isSkippable(yield* feed.peek(4))) yield* feed.skip((yield* feed.take(8)).readUInt32LE(4));
    else return yield* feed.finish();
  }
}

function isSkippable(magic: Buffer): boolean {
  return magic.length === 4 && magic.readUInt32LE() >>> 4 === 0x184d2a5;
}

function* readNumber(feed: Feed, byteCount: number): Steps<number> {
  return (yield* feed.take(byteCount)).reduceRight((value, byte) => 256 * value + byte, 0);
}

function* readHeader(feed: Feed): Steps<FrameHeader> {
  const flags = (yield* feed.take(5))[4];
  if (flags & 0x08) throw damaged('invalid header');
  const isOneSegment = (flags & 0x20) !== 0;
  const window = yield* readNumber(feed, isOneSegment ? 0 : 1);
  const dictionary = yield* readNumber(feed, [0, 1, 2, 4][flags & 3]);
  if (dictionary !== 0) throw unpackFirst('needs the dictionary that it was made with', 'zstd -d -D DICTIONARY');
  const sizeBytes = [Number(isOneSegment), 2, 4, 8][flags >> 6];
  const contentBytes = sizeBytes > 0 ? (yield* readNumber(feed, sizeBytes)) + (sizeBytes === 2 ? 256 : 0) : undefined;
  const windowBytes = isOneSegment ? Infinity : 2 ** (7 + (window >> 3)) * (8 + (window & 7));
  return { windowBytes: Math.min(windowBytes, contentBytes ?? Infinity), contentBytes, hasChecksum: (flags & 4) !== 0 };
}

function* unpackFrame(feed: Feed, { windowBytes, contentBytes, hasChecksum }: FrameHeader): Steps {
  const reachBytes = Math.min(windowBytes, LONGEST_REACH_BYTES);
  const unpacker = spare.take(reachBytes);
  const { kernel, frame } = unpacker;
  try {
    frame.windowBytes = windowBytes;
    kernel.run.startFrame(reachBytes);
    let totalBytes = 0;
    for (let isLast = false; !isLast; ) {
      const header = yield* readNumber(feed, 3);
      const [kind, size] = [(header >> 1) & 3, header >> 3];
      isLast = (header & 1) === 1;
      if (kind === RESERVED || size > LARGEST_BLOCK_BYTES) throw damaged('invalid block');
      kernel.load('packed', yield* feed.take(kind === RUN ? 1 : size));
      const start = kernel.run.openBlock();
      const end = kernel.run.unpackBlock(kind, size, start, Number(hasChecksum));
      totalBytes += end - start;
      yield kernel.memory.bytes.subarray(start, end);
    }
    if (totalBytes !== (contentBytes ?? totalBytes)) throw damaged('wrong length');
    if (hasChecksum && (yield* feed.take(4)).readInt32LE() !== kernel.run.lowHalfOfHash())
      throw damaged('wrong checksum');
  } finally {
    spare.giveBack(unpacker);
  }
}
