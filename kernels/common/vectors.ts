// The vector idioms in which the kernels are written. A mask has one bit for each of 16 bytes, the first byte lowest.
// All of them may touch up to 64 bytes past the range that they are given, so every region ends in that much padding.

export const TAB: u8 = 0x09;
export const LF: u8 = 0x0a;
export const CR: u8 = 0x0d;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
export const BACKSLASH: u8 = 0x5c;

/** 32 bytes of ones and 32 of zeros. Any mask for the first bytes of a vector is a window on them. */
const ONES_THEN_ZEROS = memory.data<i64>([-1, -1, -1, -1, 0, 0, 0, 0], 64);

/** Which of the bytes are this one. */
export function whereIs(byte: u8, bytes: v128): u32 {
  return i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(byte)));
}

/** Which of the 16 words of 32 bits at `at` are zero. */
export function whereZero(at: usize): u32 {
  const low = i16x8.narrow_i32x4_s(v128.load(at), v128.load(at, 16));
  return whereIs(0, i8x16.narrow_i16x8_s(low, i16x8.narrow_i32x4_s(v128.load(at, 32), v128.load(at, 48))));
}

/** Which of the bytes lie from `least` to `most`, as a vector. */
export function between(least: u8, most: u8, bytes: v128): v128 {
  return i8x16.lt_s(i8x16.add(bytes, i8x16.splat(i8(128 - least))), i8x16.splat(i8(most - least - 127)));
}

/** The 16 bytes at `at`, with all but the first `count` set to zero. `count` may be from -16 to 32. */
export function firstBytes(at: usize, count: i32): v128 {
  return v128.and(v128.load(at), v128.load(ONES_THEN_ZEROS + 32 - count));
}

function lineEndsIn64(at: usize): u64 {
  const low = whereIs(LF, v128.load(at)) | (whereIs(LF, v128.load(at, 16)) << 16);
  return u64(low) | (u64(whereIs(LF, v128.load(at, 32)) | (whereIs(LF, v128.load(at, 48)) << 16)) << 32);
}

/** There must be an LF ahead. @inline */
export function lineEnd(start: usize): usize {
  let at = start - 64;
  let ends: u64 = 0;
  while (!ends) {
    at += 64;
    ends = lineEndsIn64(at);
  }
  return at + usize(ctz(ends));
}

/** The next TAB or LF. There must be an LF ahead. */
export function fieldEnd(start: usize): usize {
  let at = start;
  let ends = i8x16.bitmask(between(TAB, LF, v128.load(at)));
  while (!ends) {
    at += 16;
    ends = i8x16.bitmask(between(TAB, LF, v128.load(at)));
  }
  return at + ctz(ends);
}

/** The same, and quicker for fields that are often longer than 16 bytes. */
export function longFieldEnd(start: usize): usize {
  const ends =
    i8x16.bitmask(between(TAB, LF, v128.load(start))) | (i8x16.bitmask(between(TAB, LF, v128.load(start, 16))) << 16);
  return ends ? start + ctz(ends) : fieldEnd(start + 32);
}

/** For up to 32 bytes. Returns the end of the copy. */
export function copyShort(to: usize, from: usize, length: usize): usize {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  return to + length;
}

/** Returns the end of the copy. A short one is two stores, with no branch to mispredict. */
export function copy(to: usize, from: usize, length: usize): usize {
  const end = copyShort(to, from, length);
  if (length > 32) for (let done: usize = 32; done < length; done += 32) copyShort(to + done, from + done, 32);
  return end;
}

/** The same for whole lines, which are often a little longer than 32 bytes. @inline */
export function copyLine(to: usize, from: usize, length: usize): usize {
  let done: usize = 0;
  do {
    copyShort(to + done, from + done, 32);
    copyShort(to + done + 32, from + done + 32, 32);
    done += 64;
  } while (done < length);
  return to + length;
}

export function put(at: usize, byte: u8): usize {
  store<u8>(at, byte);
  return at + 1;
}

/** How many bytes two ranges have in common at their start, at most `limit`. */
export function sharedLength(a: usize, b: usize, limit: i32): i32 {
  let done = 0;
  for (; done < limit; done += 16) {
    const differing = i8x16.bitmask(i8x16.eq(v128.load(a + done), v128.load(b + done))) ^ 0xffff;
    if (differing) return min(limit, done + ctz(differing));
  }
  return limit;
}

/** Whether the line at `line` has the key at `key`, whose length includes the TAB after it. */
export function hasKey(line: usize, key: usize, length: i32): bool {
  return sharedLength(line, key, length) === length;
}

/** Orders as unsigned bytes, a prefix first. */
export function compare(a: usize, aLength: i32, b: usize, bLength: i32): i32 {
  const limit = min(aLength, bLength);
  const shared = sharedLength(a, b, limit);
  return select<i32>(aLength - bLength, i32(load<u8>(a + shared)) - i32(load<u8>(b + shared)), shared === limit);
}

/** The first `count` bytes, from 0 to 7, as the top of a number that orders as they do. */
export function leadingBytes(at: usize, count: i32): u64 {
  return bswap<u64>(load<u64>(at) & load<u64>(ONES_THEN_ZEROS + 32 - count));
}
