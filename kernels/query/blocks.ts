// Finds and unpacks the blocks of a list. A query passes over a block several times, so unpacked ones are kept a while.
import { beside } from './arena';
import { BLOCK_POSTINGS, Block, List } from './lists';
import { spend } from './window';

/** For each of `shelfCount` shelves, a power of two: a block's slots and its tfs, and whose each of the two are. */
declare const shelves: usize;
declare const shelfOwners: usize;
declare const shelfCount: u32;

const UNPACKED_BYTES = 4 * BLOCK_POSTINGS;

/** The first block that ends at this slot or after it. Searches are quick when they move little. @inline */
export function blockFrom(list: List, slot: i32): Block {
  let block = list.current;
  while (block !== list.blocks && beside(block, -1).last >= slot) block = beside(block, -1);
  while (block.last < slot) block = beside(block, 1);
  list.current = block;
  return block;
}

/** Four values of `bits` bits each, which start at the same bit of four lanes. */
function rowAt(packed: usize, bit: i32, mask: v128): v128 {
  const words = packed + ((bit >> 5) << 4);
  const low = i32x4.shr_u(v128.load(words), bit);
  // Shifts count modulo 32, so one by 32 takes two steps.
  const high = i32x4.shl(i32x4.shl(v128.load(words, 16), 1), ~bit);
  return v128.and(v128.or(low, high), mask);
}

function maskOf(bits: i32): v128 {
  return i32x4.splat(i32((u64(1) << bits) - 1));
}

function unpackSlots(block: Block, to: usize): void {
  const packed = block.data;
  const bits = i32(block.gapBits);
  const mask = maskOf(bits);
  const zeros = i32x4.splat(0);
  const steps = i32x4(1, 2, 3, 4);
  let previous = i32x4.splat(block.first - 1);
  for (let at = to, bit = 0; at < to + UNPACKED_BYTES; at += 16, bit += bits) {
    let sums = rowAt(packed, bit, mask);
    sums = i32x4.add(sums, v128.shuffle<i32>(zeros, sums, 3, 4, 5, 6));
    sums = i32x4.add(sums, v128.shuffle<i32>(zeros, sums, 2, 3, 4, 5));
    const slots = i32x4.add(i32x4.add(sums, steps), previous);
    v128.store(at, slots);
    previous = v128.shuffle<i32>(slots, slots, 3, 3, 3, 3);
  }
  spend(BLOCK_POSTINGS);
}

function unpackTfs(block: Block, to: usize): void {
  const packed = block.data + (BLOCK_POSTINGS / 8) * usize(block.gapBits);
  const bits = i32(block.tfBits);
  const mask = maskOf(bits);
  const ones = i32x4.splat(1);
  for (let at = to, bit = 0; at < to + UNPACKED_BYTES; at += 16, bit += bits)
    v128.store(at, i32x4.add(rowAt(packed, bit, mask), ones));
}

/** Neighbours in a list have neighbouring shelves. */
function shelfOf(block: Block): usize {
  return (changetype<usize>(block) / offsetof<Block>()) & (shelfCount - 1);
}

/** Gives half a shelf to the block. False if it had it already. */
function claim(half: usize, block: Block): bool {
  const isNew = load<Block>(shelfOwners + 4 * half) !== block;
  store<Block>(shelfOwners + 4 * half, block);
  return isNew;
}

/** A word for each posting, valid until another block is unpacked. @inline */
export function slotsOf(block: Block): usize {
  if (!block.isPacked) return block.data;
  const half = 2 * shelfOf(block);
  if (claim(half, block)) unpackSlots(block, shelves + half * UNPACKED_BYTES);
  return shelves + half * UNPACKED_BYTES;
}

/** The same for tfs. @inline */
export function tfsOf(block: Block): usize {
  if (!block.isPacked) return block.data + 4 * usize(block.count);
  const half = 2 * shelfOf(block) + 1;
  if (claim(half, block)) unpackTfs(block, shelves + half * UNPACKED_BYTES);
  return shelves + half * UNPACKED_BYTES;
}

/** The first posting, from this one on, that does not lie before the slot. The block must have one. @inline */
export function scanTo(slots: usize, from: i32, slot: i32): i32 {
  const wanted = i32x4.splat(slot);
  let index = from;
  let count = 8;
  for (let at = slots + 4 * from; count === 8; at += 32, index += count) {
    const before = i16x8.narrow_i32x4_s(i32x4.lt_s(v128.load(at), wanted), i32x4.lt_s(v128.load(at, 16), wanted));
    count = ctz(~i16x8.bitmask(before));
  }
  return index;
}

/** How many of the block's postings lie before the slot. @inline */
export function countBefore(block: Block, slots: usize, slot: i32): i32 {
  return slot > block.last ? i32(block.count) : scanTo(slots, 0, slot);
}

/** Which of the postings is this slot's, or -1. The block must not end before the slot. @inline */
export function indexIn(block: Block, slot: i32): i32 {
  if (slot < block.first) return -1;
  const slots = slotsOf(block);
  const index = scanTo(slots, 0, slot);
  return load<i32>(slots + 4 * index) === slot ? index : -1;
}
