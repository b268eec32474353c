// Numbers of varying length: in the index's files, and as text on their way through a shuffle.
import { put } from '../common/vectors';

/** Where the number that was read last ends. */
export let numberEnd: usize = 0;

/** Seven bits to a byte, lowest first, with the top bit set while more follow. */
export function writeVarint(start: usize, value: u64): usize {
  let at = start;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) at = put(at, u8(rest | 0x80));
  return put(at, u8(rest));
}

/** The same for a number that seldom has more than two bytes, without a branch on whether it has one. @inline */
export function writeShortVarint(at: usize, value: u32): usize {
  if (value >= 1 << 14) return writeVarint(at, value);
  const hasMore = u32(value >= 0x80);
  store<u16>(at, (value & 0x7f) | (hasMore << 7) | ((value >> 7) << 8));
  return at + 1 + hasMore;
}

export function readVarint(start: usize): u64 {
  let at = start;
  let value: u64 = 0;
  for (let shift: u64 = 0, byte: u64 = 0x80; byte >= 0x80; shift += 7) {
    byte = load<u8>(at++);
    value |= (byte & 0x7f) << shift;
  }
  numberEnd = at;
  return value;
}

/** As text, a number has five bits in each character, lowest first. The last has this bit, and the others MORE. */
const LAST: u64 = 0x40;
const MORE: u64 = 0x20;
const EACH_BYTE: u64 = 0x0101010101010101;

/** @inline */
export function writeTextNumber(at: usize, value: u32): usize {
  const lastPlace = ((31 - clz(value | 1)) * 52) >> 8;
  const twenties = u64(value & 0xfffff) | (u64(value >> 20) << 32);
  const tens = (twenties & 0x000003ff000003ff) | ((twenties << 6) & 0x03ff000003ff0000);
  const fives = (tens & 0x001f001f001f001f) | ((tens << 3) & 0x1f001f001f001f00);
  store<u64>(at, fives + MORE * EACH_BYTE + ((LAST - MORE) << u64(lastPlace << 3)));
  return at + lastPlace + 1;
}

/** A bit in each of eight characters that ends a number. */
export function textNumberEnds(characters: u64): u64 {
  return characters & (LAST * EACH_BYTE);
}

/** The number that these characters start with. @inline */
export function textNumberIn(characters: u64): u32 {
  const ends = textNumberEnds(characters);
  const own = characters & (ends ^ (ends - 1));
  const tens = (own & 0x001f001f001f001f) | ((own >> 3) & 0x03e003e003e003e0);
  const twenties = (tens & 0x000003ff000003ff) | ((tens >> 6) & 0x000ffc00000ffc00);
  return u32(twenties) | (u32(twenties >> 32) << 20);
}

export function textNumberLength(characters: u64): usize {
  return usize(ctz(textNumberEnds(characters)) >> 3) + 1;
}
