// Packs a block of less than 64 KiB as Snappy's elements. The same block always gives the same bytes.
import { copy, put, sharedLength } from './common/vectors';

declare const unpacked: usize;
declare const packed: usize;
/** For each hash of four bytes, where they were seen last, in 16 bits. */
declare const seen: usize;

const HASH_BITS: u32 = 14;
const LEAST_MATCH: usize = 4;
const NEAR_COPY: u32 = 1;
const COPY: u32 = 2;

/** Notes this place, and returns the last one with the same hash. */
function swapSeen(at: usize): usize {
  const slot = seen + (((load<u32>(at) * 0x9e3779b1) >> (32 - HASH_BITS)) << 1);
  const earlier = unpacked + load<u16>(slot);
  store<u16>(slot, at - unpacked);
  return earlier;
}

/** Writes nothing for no bytes. @inline */
function writeLiteral(to: usize, from: usize, length: usize): usize {
  if (length > 60) {
    store<u32>(to, (61 << 2) | (u32(length - 1) << 8));
    return copy(to + 3, from, length);
  }
  return select<usize>(copy(put(to, u8((length - 1) << 2)), from, length), to, length > 0);
}

/** @inline */
function writeCopy(start: usize, distance: u32, length: u32): usize {
  let to = start;
  let rest = length;
  for (; rest > 64; rest -= 60, to += 3) store<u32>(to, COPY | (59 << 2) | (distance << 8));
  const isNear = u32(rest < 12) & u32(distance < 2048);
  const near = NEAR_COPY | ((rest - 4) << 2) | ((distance >> 8) << 5);
  store<u32>(to, select<u32>(near, COPY | ((rest - 1) << 2), isNear) | (distance << 8));
  return to + 3 - isNear;
}

/** Returns where the packed bytes end. */
export function pack(length: usize): usize {
  memory.fill(seen, 0, 2 << HASH_BITS);
  const end = unpacked + length;
  let to = packed;
  let literal = unpacked;
  for (let at = unpacked + 1; at + LEAST_MATCH <= end; ) {
    const earlier = swapSeen(at);
    if (load<u32>(earlier) !== load<u32>(at)) {
      at++;
      continue;
    }
    const matched = sharedLength(earlier, at, i32(end - at));
    to = writeCopy(writeLiteral(to, literal, at - literal), u32(at - earlier), matched);
    swapSeen(at + 1);
    at += matched;
    // Near the end these read past the block, but nothing is looked up after them.
    swapSeen(at - 2);
    swapSeen(at - 1);
    literal = at;
  }
  return writeLiteral(to, literal, end - literal);
}
