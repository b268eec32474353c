// A query goes through the slots a window at a time. A set has a bit for each slot of the window, by its offset.

declare const slotCount: i32;

/** A window starts at a multiple of this. */
export const NARROWEST_WINDOW = 64;
export const WIDEST_WINDOW = 4096;
export const SET_BYTES = WIDEST_WINDOW / 8;

/** Looking a slot up in a list costs about as much as walking over this many postings. */
const LOOK_UP_COST = 4;

export let windowStart = 0;
export let windowEnd = 0;
export let windowSize = 0;
let usedSetBytes: usize = 0;

/** The work done so far, in steps of a few nanoseconds. It wraps around. */
export let effort = 0;

export function spend(steps: i32): void {
  effort += steps;
}

/** Moves to a window that starts at the slot, or a little before it. */
export function setWindow(slot: i32, size: i32): void {
  const start = slot & -NARROWEST_WINDOW;
  windowStart = start;
  windowSize = min(size, slotCount - start);
  windowEnd = start + windowSize;
  usedSetBytes = ((windowSize + 63) >> 6) << 3;
}

/** Whether to walk over the window's part of a list with so many postings, or to look up so many slots in it. */
export function isWalkCheaper(postings: i32, slots: i32): bool {
  return i64(postings) * windowSize <= i64(slots) * slotCount * LOOK_UP_COST;
}

function wordOf(set: usize, offset: i32): usize {
  return set + ((offset >> 6) << 3);
}

export function has(set: usize, offset: i32): bool {
  return ((load<u64>(wordOf(set, offset)) >> offset) & 1) !== 0;
}

export function add(set: usize, offset: i32): void {
  store<u64>(wordOf(set, offset), load<u64>(wordOf(set, offset)) | (u64(1) << offset));
}

export function remove(set: usize, offset: i32): void {
  store<u64>(wordOf(set, offset), load<u64>(wordOf(set, offset)) & ~(u64(1) << offset));
}

/** The first member from this offset on, or -1. @inline */
export function nextIn(set: usize, offset: i32): i32 {
  let at = wordOf(set, offset);
  let members = load<u64>(at) & (u64.MAX_VALUE << offset);
  for (const end = set + usedSetBytes; at < end; members = load<u64>(at)) {
    if (members) return i32((at - set) << 3) + i32(ctz(members));
    at += 8;
  }
  return -1;
}

export function sizeOf(set: usize): i32 {
  let size: u64 = 0;
  for (let at: usize = 0; at < usedSetBytes; at += 8) size += popcnt(load<u64>(set + at));
  return i32(size);
}

export function clear(set: usize): void {
  for (let at: usize = 0; at < usedSetBytes; at += 16) v128.store(set + at, i64x2.splat(0));
}

export function fill(set: usize): void {
  for (let at: usize = 0; at < usedSetBytes; at += 16) v128.store(set + at, i64x2.splat(-1));
  store<u64>(set + usedSetBytes - 8, u64.MAX_VALUE >> -windowSize);
}

export function intersect(set: usize, other: usize): void {
  for (let at: usize = 0; at < usedSetBytes; at += 16)
    v128.store(set + at, v128.and(v128.load(set + at), v128.load(other + at)));
}

export function unite(set: usize, other: usize): void {
  for (let at: usize = 0; at < usedSetBytes; at += 16)
    v128.store(set + at, v128.or(v128.load(set + at), v128.load(other + at)));
}

/** Makes `to` the members of `set` that are not in `other`. */
export function subtract(to: usize, set: usize, other: usize): void {
  for (let at: usize = 0; at < usedSetBytes; at += 16)
    v128.store(to + at, v128.andnot(v128.load(set + at), v128.load(other + at)));
}
