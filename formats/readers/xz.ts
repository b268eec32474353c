// The xz container: streams of blocks, each stream ending in an index that repeats its blocks' sizes.
import { crc32 } from 'node:zlib';
import { damaged } from '../input/packed-data.ts';
import { XZ_MAGIC } from '../known/codecs.ts';
import { decoderOf, type Feed, type Steps } from './codecs/feed.ts';
import { unpackFirst } from './codecs/history.ts';
import { CHECK_BYTES, unpackChunks } from './xz/lzma2.ts';

const LZMA2 = 0x21;
const LONGEST_NUMBER_BYTES = 9;

export default decoderOf(function* (feed) {
  while (yield* feed.startsWith(XZ_MAGIC)) {
    yield* unpackStream(feed);
    yield* feed.skipZeros();
  }
  yield* feed.finish();
});

/** Reads the fields of a header or an index, and keeps their CRC. */
class Fields {
  private crc = 0;
  readonly start: number;

  constructor(private readonly feed: Feed) {
    this.start = feed.takenBytes;
  }

  *byte(): Steps<number> {
    const bytes = yield* this.feed.take(1);
    this.crc = crc32(bytes, this.crc);
    return bytes[0];
  }

  *number(): Steps<number> {
    for (let index = 0, value = 0; index < LONGEST_NUMBER_BYTES; index++) {
      const byte = yield* this.byte();
      value += (byte & 0x7f) * 128 ** index;
      if (byte < 0x80) return value;
    }
    throw damaged('invalid header');
  }

  /** Reads on to `length` bytes in all, and then their CRC. */
  *close(length: number): Steps {
    while (this.feed.takenBytes < this.start + length) yield* this.byte();
    const isOverrun = this.feed.takenBytes > this.start + length;
    if (isOverrun || (yield* this.feed.take(4)).readUInt32LE() !== this.crc) throw damaged('invalid header');
  }
}

function paddingAfter(length: number): number {
  return (4 - (length % 4)) % 4;
}

/** A stream may have any number of blocks, so only a checksum of their sizes is kept to compare with the index. */
function withSizes(checksum: number, packedBytes: number, size: number): number {
  return crc32(`${packedBytes} ${size} `, checksum);
}

function* unpackStream(feed: Feed): Steps {
  yield* feed.take(XZ_MAGIC.length);
  const header = new Fields(feed);
  const checkKind = 256 * (yield* header.byte()) + (yield* header.byte());
  yield* header.close(2);
  if (CHECK_BYTES[checkKind] === undefined) throw unpackFirst('has an unknown kind of checksum', 'xz -d');

  let seen = 0;
  while ((yield* feed.peek(1))[0] !== 0) seen = withSizes(seen, ...(yield* unpackBlock(feed, checkKind)));

  const index = new Fields(feed);
  let listed = 0;
  yield* index.byte();
  for (let left = yield* index.number(); left > 0; left--)
    listed = withSizes(listed, yield* index.number(), yield* index.number());
  const listBytes = feed.takenBytes - index.start;
  const indexBytes = listBytes + paddingAfter(listBytes);
  yield* index.close(indexBytes);
  if (listed !== seen) throw damaged('wrong length');

  const footer = yield* feed.take(12);
  const isSound = footer.readUInt32LE() === crc32(footer.subarray(4, 10)) && footer.toString('latin1', 10) === 'YZ';
  if (!isSound || 4 * footer.readUInt32LE(4) !== indexBytes || footer.readUInt16BE(8) !== checkKind)
    throw damaged('invalid footer');
}

/** Returns its sizes as the index has them. */
function* unpackBlock(feed: Feed, checkKind: number): Steps<[packedBytes: number, size: number]> {
  const header = new Fields(feed);
  const headerBytes = 4 * (yield* header.byte());
  const flags = yield* header.byte();
  // The header may state both sizes, but the index always does.
  if (flags & 0x40) yield* header.number();
  if (flags & 0x80) yield* header.number();
  const [filter, propertyBytes, dictionary] = [yield* header.number(), yield* header.number(), yield* header.byte()];
  yield* header.close(headerBytes);
  if (filter !== LZMA2 || flags & 0x3f) throw unpackFirst('has a filter for programs or samples', 'xz -d');
  if (propertyBytes !== 1 || dictionary > 40) throw damaged('invalid header');

  const { size, check } = yield* unpackChunks(feed, (2 + (dictionary & 1)) * 2 ** (11 + (dictionary >> 1)), checkKind);
  const packedBytes = feed.takenBytes - header.start;
  const end = Buffer.concat([Buffer.alloc(paddingAfter(packedBytes)), check]);
  if (!end.equals(yield* feed.take(end.length))) throw damaged('wrong checksum');
  return [packedBytes + check.length, size];
}
