// Numbers byte strings from 1, in order of arrival, and keeps a 32-bit value for each. A name holds no zero byte.
//
// An entry is two vectors: a short name padded with zeros, then the value. Entries lie in order of arrival, so the
// common names share few cache lines. A long name's entry holds a zero, and then its hash, length and address.
import { copy, firstBytes, sharedLength, whereIs } from './vectors';

export declare const entries: usize;
/** Open addressing. A slot holds a name's number, or 0. */
export declare const slots: usize;
/** Long names, and whatever else the owner keeps until the names are cleared. */
declare const heap: usize;

/** A longer name fills all 28 bytes of its key, and so matches no entry. */
export const LONGEST_SHORT_NAME = 27;
const VALUE_OFFSET = 28;
const FIRST_SLOT_BITS = 12;
/** While the slots fit the cache, they are kept emptier, so that more names lie in their home slot. */
const MOST_SPARSE_BITS = 18;

let end: u32 = 1;
let heapUsed: usize = 0;
export let slotBits: u32 = FIRST_SLOT_BITS;

/** One more than the highest number. */
export function namesEnd(): u32 {
  return end;
}

export function heapBytes(): usize {
  return heapUsed;
}

export function takeFromHeap(byteCount: usize): usize {
  const at = heap + heapUsed;
  heapUsed += (byteCount + 3) & ~3;
  return at;
}

export function clearNames(): void {
  memory.fill(slots, 0, usize(4) << slotBits);
  end = 1;
  heapUsed = 0;
}

function entryOf(name: u32): usize {
  return entries + (name << 5);
}

export function valueIn(entry: usize): i32 {
  return load<i32>(entry, VALUE_OFFSET);
}

export function nameValue(name: u32): i32 {
  return valueIn(entryOf(name));
}

export function setNameValue(name: u32, value: i32): void {
  store<i32>(entryOf(name), value, VALUE_OFFSET);
}

export function nameText(name: u32): usize {
  const entry = entryOf(name);
  return load<u8>(entry) ? entry : load<u32>(entry, 12);
}

export function nameLength(name: u32): u32 {
  const entry = entryOf(name);
  if (!load<u8>(entry)) return load<u32>(entry, 8);
  return ctz(whereIs(0, v128.load(entry)) | (whereIs(0, v128.load(entry, 16)) << 16));
}

/** The inverse of `nameText`. A long name's text follows its number. */
export function nameAt(text: usize, length: i32): u32 {
  return length > LONGEST_SHORT_NAME ? load<u32>(text - 4) : u32(text - entries) >> 5;
}

export function writeName(at: usize, name: u32): usize {
  return copy(at, nameText(name), nameLength(name));
}

/** The high bits are the well-mixed ones. */
export function hashOfKey(low: v128, high: v128): u32 {
  const both = i32x4.add(low, i32x4.mul(high, i32x4.splat(0x2c1b3c6d)));
  const mixed = u64(i64x2.extract_lane(both, 0)) ^ rotl<u64>(u64(i64x2.extract_lane(both, 1)) * 0x85ebca6b27d4eb2f, 32);
  return u32((mixed * 0x9e3779b97f4a7c15) >> 32);
}

function withoutValue(high: v128): v128 {
  return i32x4.replace_lane(high, 3, 0);
}

export function differsFrom(entry: usize, low: v128, high: v128): bool {
  return v128.any_true(v128.or(v128.xor(v128.load(entry), low), v128.xor(withoutValue(v128.load(entry, 16)), high)));
}

/** Adds the name if it is new, with the value 0. It must not be empty. */
export function numberOf(text: usize, length: i32): u32 {
  return lookUp(text, length, true);
}

/** For a name that is not there, gives the number 0, whose value is 0. */
export function findName(text: usize, length: i32): u32 {
  return lookUp(text, length, false);
}

function lookUp(text: usize, length: i32, adds: bool): u32 {
  if (length > LONGEST_SHORT_NAME) return lookUpLong(text, length, adds);
  const low = firstBytes(text, length);
  const high = firstBytes(text + 16, length - 16);
  let slot = hashOfKey(low, high) >> (32 - slotBits);
  for (let name = nameIn(slot); name; name = nameIn(slot)) {
    if (!differsFrom(entryOf(name), low, high)) return name;
    slot = following(slot);
  }
  return adds ? add(slot, low, high) : 0;
}

function lookUpLong(text: usize, length: i32, adds: bool): u32 {
  let hash: u32 = length;
  for (let done = 0; done < length; done += 16)
    hash = hashOfKey(firstBytes(text + done, min(16, length - done)), i32x4.splat(hash));
  let slot = hash >> (32 - slotBits);
  for (let name = nameIn(slot); name; name = nameIn(slot)) {
    const isAlike = load<u64>(entryOf(name)) === u64(hash) << 32 && load<i32>(entryOf(name), 8) === length;
    if (isAlike && sharedLength(nameText(name), text, length) === length) return name;
    slot = following(slot);
  }
  if (!adds) return 0;
  const kept = takeFromHeap(4 + length);
  store<u32>(kept, end);
  copy(kept + 4, text, length);
  return add(slot, i32x4(0, hash, length, i32(kept + 4)), i32x4.splat(0));
}

function nameIn(slot: u32): u32 {
  return load<u32>(slots + (slot << 2));
}

function following(slot: u32): u32 {
  return (slot + 1) & ((1 << slotBits) - 1);
}

function add(slot: u32, low: v128, high: v128): u32 {
  const name = end++;
  v128.store(entryOf(name), low);
  v128.store(entryOf(name), high, 16);
  store<u32>(slots + (slot << 2), name);
  if (end << (slotBits < u32(MOST_SPARSE_BITS) ? 3 : 1) > u32(1) << slotBits) grow();
  return name;
}

/** The earliest names, which are the commonest, get their home slots first. */
function grow(): void {
  memory.fill(slots, 0, usize(4) << slotBits);
  slotBits += slotBits < u32(MOST_SPARSE_BITS) ? 2 : 1;
  for (let name: u32 = 1; name < end; name++) {
    const entry = entryOf(name);
    const hash = load<u8>(entry)
      ? hashOfKey(v128.load(entry), withoutValue(v128.load(entry, 16)))
      : load<u32>(entry, 4);
    let slot = hash >> (32 - slotBits);
    while (nameIn(slot)) slot = following(slot);
    store<u32>(slots + (slot << 2), name);
  }
}
