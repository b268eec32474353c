// Decodes a term's postings in one segment, for those who want them all. Queries use a kernel.
import { VarintReader } from './varints.ts';

const BLOCK_POSTINGS = 128;
const SKIP_BYTES = 16;
const LANES = 4;

/** Returns where the block ends. */
function unpack(bytes: Buffer, start: number, bits: number, values: Int32Array): number {
  if (bits === 0) values.fill(0);
  for (let place = 0; place < BLOCK_POSTINGS && bits > 0; place++) {
    const bit = (place >> 2) * bits;
    const word = start + 4 * (LANES * (bit >> 5) + (place % LANES));
    const shift = bit & 31;
    const overflow = shift + bits > 32 ? bytes.readInt32LE(word + 4 * LANES) << (32 - shift) : 0;
    values[place] = ((bytes.readInt32LE(word) >>> shift) | overflow) & (-1 >>> (32 - bits));
  }
  return start + (BLOCK_POSTINGS * bits) / 8;
}

const gaps = new Int32Array(BLOCK_POSTINGS);
const tfs = new Int32Array(BLOCK_POSTINGS);

/** Stops when `take` returns false. */
export function decodePostings(bytes: Buffer, count: number, take: (document: number, tf: number) => boolean): void {
  const skipsEnd = SKIP_BYTES * Math.floor(count / BLOCK_POSTINGS);
  let document = -1;
  let at = skipsEnd;
  for (let skip = 0; skip < skipsEnd; skip += SKIP_BYTES) {
    at = unpack(bytes, unpack(bytes, at, bytes[skip + 8], gaps), bytes[skip + 9], tfs);
    for (let place = 0; place < BLOCK_POSTINGS; place++) {
      document += gaps[place] + 1;
      if (!take(document, tfs[place] + 1)) return;
    }
  }
  for (const tail = new VarintReader(bytes, at); tail.at < bytes.length; ) {
    const code = tail.next();
    document += (code >> 1) + 1;
    if (!take(document, code & 1 ? 1 : tail.next())) return;
  }
}
