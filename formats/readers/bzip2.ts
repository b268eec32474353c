// bzip2's streams. Their blocks start at any bit and state no length, so the kernel is shown more than one can take.
import { CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { KIB } from '../../lib/units.ts';
import { cutShort, damaged } from '../input/packed-data.ts';
import { decoderOf, type Feed, type Steps } from './codecs/feed.ts';
import { Spare, unpackFirst } from './codecs/history.ts';

const BYTES_PER_LEVEL = 100_000;
/** 900,000 codes of 20 bits, and their tables. */
const LARGEST_PACKED_BLOCK_BYTES = 2304 * KIB;
const VIEW_BYTES = 2 * LARGEST_PACKED_BLOCK_BYTES;
const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;

const REGIONS = {
  packed: VIEW_BYTES,
  block: 4 * 9 * BYTES_PER_LEVEL,
  counts: 4 * 256,
  front: 256,
  selectors: 32 * KIB,
  lengths: 258,
  tables: 6 * 4 * KIB,
  crcTable: 4 * 256,
  output: CHUNK_BYTES,
};

type Name = 'seek' | 'placeReached' | 'readBits' | 'readBlock' | 'writeSome' | 'blockCrc';

class Unpacker {
  readonly capacityBytes = Infinity;
  private viewBytes = 0;
  /** Where the start of the kernel's view lies in the feed. */
  private viewStart = 0;
  private readonly kernel = new Kernel<Name, keyof typeof REGIONS>(kernelCode('bzip2'), REGIONS, {
    damaged() {
      throw damaged('invalid block');
    },
    ranOut: () => {
      throw this.viewBytes < VIEW_BYTES ? cutShort() : damaged('invalid block');
    },
  });

  *unpackStreams(feed: Feed): Steps {
    yield* this.look(feed);
    while (yield* feed.startsWith('BZh')) {
      const level = (yield* feed.take(4))[3] - 0x30;
      if (level < 1 || level > 9) throw damaged('invalid header');
      yield* this.unpackStream(feed, level * BYTES_PER_LEVEL);
    }
    yield* feed.finish();
  }

  private *look(feed: Feed): Steps {
    const view = yield* feed.peek(VIEW_BYTES);
    this.kernel.load('packed', view);
    this.viewBytes = view.length;
    this.viewStart = feed.takenBytes;
  }

  private *unpackStream(feed: Feed, blockBytes: number): Steps {
    const { kernel } = this;
    const { run, at } = kernel;
    for (let bit = 0, streamCrc = 0; ; ) {
      if (feed.takenBytes - this.viewStart > VIEW_BYTES - LARGEST_PACKED_BLOCK_BYTES) yield* this.look(feed);
      const start = 8 * (at.packed + feed.takenBytes - this.viewStart);
      run.seek(start + bit, 8 * (at.packed + this.viewBytes));
      const mark = run.readBits(24) * 2 ** 24 + run.readBits(24);
      if (mark !== BLOCK_MARK && mark !== END_MARK) throw damaged('invalid block');
      const crc = run.readBits(32);
      if (mark === END_MARK) {
        if (crc !== streamCrc) throw damaged('wrong checksum');
        return yield* feed.skip(Math.ceil((run.placeReached() - start) / 8));
      }
      if (run.readBits(1)) throw unpackFirst('has a randomised block, which is obsolete', 'bzip2 -d');
      run.readBlock(blockBytes);
      for (let end = 0; end !== at.output; yield kernel.read('output', end)) end = run.writeSome(CHUNK_BYTES - 255);
      if (crc !== run.blockCrc()) throw damaged('wrong checksum');
      streamCrc = ((streamCrc << 1) | (streamCrc >>> 31)) ^ crc;
      bit = run.placeReached() % 8;
      yield* feed.skip((run.placeReached() - start) >> 3);
    }
  }
}

const spare = new Spare(() => new Unpacker());

export default decoderOf(function* (feed) {
  const unpacker = spare.take(0);
  try {
    yield* unpacker.unpackStreams(feed);
  } finally {
    spare.giveBack(unpacker);
  }
});
