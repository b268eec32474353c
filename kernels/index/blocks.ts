// Postings in blocks of 128, packed to as many bits as the largest needs. docs/index-format.md has the layout.

export const BLOCK_POSTINGS: u32 = 128;
/** A block's numbers before packing. */
export const BLOCK_BYTES: usize = 512;

// The entry for skipping a block starts with its last document.
export const SKIP_BYTES: usize = 16;
export const POSITION_BYTES: usize = 4;
export const GAP_BITS: usize = 8;
export const TF_BITS: usize = 9;
export const LARGEST_TF: usize = 10;
export const LEAST_SPACING: usize = 12;

export function bitsFor(values: usize): u32 {
  let all = v128.load(values);
  for (let row: usize = 16; row < BLOCK_BYTES; row += 16) all = v128.or(all, v128.load(values + row));
  const halves = i64x2.extract_lane(all, 0) | i64x2.extract_lane(all, 1);
  return 32 - clz(u32(halves | (halves >>> 32)));
}

/** Returns where the packed block ends. */
export function packBlock(start: usize, values: usize, bits: u32): usize {
  let at = start;
  let word = i32x4.splat(0);
  for (let row = values, used: u32 = 0; row < values + BLOCK_BYTES; row += 16) {
    word = v128.or(word, i32x4.shl(v128.load(row), used));
    used += bits;
    if (used < 32) continue;
    v128.store(at, word);
    at += 16;
    used -= 32;
    word = used ? i32x4.shr_u(v128.load(row), bits - used) : i32x4.splat(0);
  }
  return at;
}

export function unpackBlock(values: usize, start: usize, bits: u32): void {
  const mask = i32x4.splat(i32((u64(1) << u64(bits)) - 1));
  for (let row = values, bit: u32 = 0; row < values + BLOCK_BYTES; row += 16, bit += bits) {
    const word = start + ((bit >> 5) << 4);
    // Shifts count modulo 32, so the second word is moved in two steps.
    const overflow = i32x4.shl(i32x4.shl(v128.load(word, 16), 1), ~bit);
    v128.store(row, v128.and(v128.or(i32x4.shr_u(v128.load(word), bit), overflow), mask));
  }
}
