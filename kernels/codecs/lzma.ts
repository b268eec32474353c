// LZMA's range decoder and its model. A probability is 16 bits: the chance of a 0, out of 2048.
import { byteBefore, damaged, repeat } from './history';

declare const probabilities: usize;

// Where each set of probabilities starts, in bytes.
const IS_MATCH: usize = 0;
const IS_RECENT: usize = IS_MATCH + 2 * 12 * 16;
const IS_NOT_FIRST: usize = IS_RECENT + 2 * 12;
const IS_NOT_SECOND: usize = IS_NOT_FIRST + 2 * 12;
const IS_NOT_THIRD: usize = IS_NOT_SECOND + 2 * 12;
const IS_LONG: usize = IS_NOT_THIRD + 2 * 12;
const DISTANCE_SLOTS: usize = IS_LONG + 2 * 12 * 16;
const NEAR_DISTANCES: usize = DISTANCE_SLOTS + 2 * 4 * 64;
const LOWEST_DISTANCE_BITS: usize = NEAR_DISTANCES + 2 * 128;
const MATCH_LENGTHS: usize = LOWEST_DISTANCE_BITS + 2 * 16;
const RECENT_LENGTHS: usize = MATCH_LENGTHS + 2 * 514;
const LITERALS: usize = RECENT_LENGTHS + 2 * 514;
const LITERAL_SET_BYTES: usize = 2 * 0x300;

/** The state tells what the last few symbols were. Below this, the very last was a literal. */
const AFTER_MATCH: u32 = 7;

let range: u32 = 0;
let code: u32 = 0;
let input: usize = 0;

let contextBits: u32 = 0;
let literalPositionBits: u32 = 0;
let positionBits: u32 = 0;
let state: u32 = 0;
/** The last four distances, each less one. */
const recent = memory.data(16, 16);

export function setProperties(properties: u32): void {
  contextBits = properties % 9;
  literalPositionBits = (properties / 9) % 5;
  positionBits = properties / 45;
  if (contextBits + literalPositionBits > 4 || positionBits > 4) damaged();
}

export function resetModel(): void {
  const end = probabilities + LITERALS + (LITERAL_SET_BYTES << (contextBits + literalPositionBits));
  for (let at = probabilities; at < end; at += 16) v128.store(at, i16x8.splat(1024));
  v128.store(recent, i32x4.splat(0));
  state = 0;
}

/** @inline */
function refill(): void {
  if (range >= 1 << 24) return;
  range <<= 8;
  code = (code << 8) | load<u8>(input++);
}

/** The bit cannot be predicted, so nothing branches on it. @inline */
function bit(place: usize): u32 {
  const chance: u32 = load<u16>(probabilities + place);
  const bound = (range >> 11) * chance;
  const isOne = code >= bound;
  const ones = 0 - u32(isOne);
  range = bound + ((range - 2 * bound) & ones);
  code -= bound & ones;
  store<u16>(probabilities + place, chance + u32(i32(2048 - (2017 & ones) - chance) >> 5));
  refill();
  return u32(isOne);
}

/** A number whose highest bit comes first. @inline */
function tree(set: usize, bitCount: u32): u32 {
  const size: u32 = 1 << bitCount;
  let node: u32 = 1;
  while (node < size) node = 2 * node + bit(set + 2 * node);
  return node - size;
}

function reversedTree(set: usize, bitCount: u32): u32 {
  let node: u32 = 1;
  let value: u32 = 0;
  for (let index: u32 = 0; index < bitCount; index++) {
    const next = bit(set + 2 * node);
    node = 2 * node + next;
    value |= next << index;
  }
  return value;
}

function evenBits(bitCount: u32): u32 {
  let value: u32 = 0;
  for (let left = bitCount; left > 0; left--) {
    range >>= 1;
    const next = u32(code >= range);
    code -= range & (0 - next);
    value = 2 * value + next;
    refill();
  }
  return value;
}

/** After a match, the byte that would have continued it guides the bits, until one differs. */
function guidedLiteral(set: usize, guide: u32): u32 {
  let node: u32 = 1;
  let agreement: u32 = 0x100;
  for (let rest = guide << 1; node < 0x100; rest <<= 1) {
    const expected = rest & agreement;
    const next = bit(set + 2 * (agreement + expected + node));
    node = 2 * node + next;
    agreement &= expected ^ (next - 1);
  }
  return node;
}

function readLength(set: usize, phase: u32): u32 {
  if (!bit(set)) return 2 + tree(set + 4 + 16 * phase, 3);
  return bit(set + 2) ? 18 + tree(set + 516, 8) : 10 + tree(set + 260 + 16 * phase, 3);
}

function readDistance(length: u32): u32 {
  const slot = tree(DISTANCE_SLOTS + 128 * min<u32>(length - 2, 3), 6);
  if (slot < 4) return slot;
  const bitCount = (slot >> 1) - 1;
  const least = (2 | (slot & 1)) << bitCount;
  if (slot < 14) return least + reversedTree(NEAR_DISTANCES + 2 * (least - slot), bitCount);
  return least + (evenBits(bitCount - 4) << 4) + reversedTree(LOWEST_DISTANCE_BITS, 4);
}

/** Puts a distance first, in place of the one at `rank`. */
function promote(distance: u32, rank: u32): void {
  for (let at = recent + 4 * rank; at > recent; at -= 4) store<u32>(at, load<u32>(at - 4));
  store<u32>(recent, distance);
}

/** Returns its length, and leaves its distance first among the recent ones. */
function readMatch(phase: u32): u32 {
  const wasLiteral = state < AFTER_MATCH;
  if (!bit(IS_RECENT + 2 * state)) {
    const length = readLength(MATCH_LENGTHS, phase);
    promote(readDistance(length), 3);
    state = wasLiteral ? 7 : 10;
    return length;
  }
  if (bit(IS_NOT_FIRST + 2 * state)) {
    const rank: u32 = bit(IS_NOT_SECOND + 2 * state) ? 2 + bit(IS_NOT_THIRD + 2 * state) : 1;
    promote(load<u32>(recent + 4 * rank), rank);
  } else if (!bit(IS_LONG + 32 * state + 2 * phase)) {
    state = wasLiteral ? 9 : 11;
    return 1;
  }
  state = wasLiteral ? 8 : 11;
  return readLength(RECENT_LENGTHS, phase);
}

/** Fills `to` up to `toEnd`. `position` counts from the start of the history, which `isFirst` says is empty. */
export function decode(start: usize, end: usize, to: usize, toEnd: usize, position: u32, isFirst: bool): void {
  if (load<u8>(start)) damaged();
  range = u32.MAX_VALUE;
  code = bswap<u32>(load<u32>(start, 1));
  input = start + 5;
  for (let at = to; at < toEnd; ) {
    if (input > end) damaged();
    const here = position + u32(at - to);
    const phase = here & ((1 << positionBits) - 1);
    if (bit(IS_MATCH + 32 * state + 2 * phase)) {
      const length = readMatch(phase);
      const distance = load<u32>(recent) + 1;
      if (!distance || at + length > toEnd) damaged();
      at = repeat(at, distance, length);
      continue;
    }
    const last = isFirst && at === to ? 0 : byteBefore(at, 1);
    const context = ((here & ((1 << literalPositionBits) - 1)) << contextBits) + (last >> (8 - contextBits));
    const set = LITERALS + LITERAL_SET_BYTES * context;
    store<u8>(at, state < AFTER_MATCH ? tree(set, 8) : guidedLiteral(set, byteBefore(at, load<u32>(recent) + 1)));
    state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
    at++;
  }
  if (input !== end || code) damaged();
}
