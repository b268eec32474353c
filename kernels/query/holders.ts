// Which slots of the window hold a term.
import { beside } from './arena';
import { blockFrom, countBefore, indexIn, slotsOf } from './blocks';
import { Block, List } from './lists';
import { add, clear, intersect, isWalkCheaper, nextIn, remove, spend, unite, windowEnd, windowStart } from './window';

/** A set. */
declare const holders: usize;

/** Sets the bits of the block's slots from `start` to `end`. The first bit is that of `origin`. @inline */
function mark(block: Block, start: i32, end: i32, bits: usize, origin: i32): void {
  const slots = slotsOf(block);
  const slotsEnd = slots + 4 * countBefore(block, slots, end);
  for (let at = slots + 4 * countBefore(block, slots, start); at < slotsEnd; at += 4) add(bits, load<i32>(at) - origin);
}

/** The window's part of a dense list's bits. They are set once, for all queries. */
function denseHolders(list: List): usize {
  for (; list.unmarked.first < windowEnd; list.unmarked = beside(list.unmarked, 1))
    mark(list.unmarked, 0, i32.MAX_VALUE, list.bits, 0);
  return list.bits + windowStart / 8;
}

/** No slot from this one to the result holds the term. */
export function nextHolder(list: List, slot: i32): i32 {
  const block = blockFrom(list, slot);
  if (block.first >= slot) return block.first;
  const slots = slotsOf(block);
  return load<i32>(slots + 4 * countBefore(block, slots, slot));
}

/** Whether adding all of the list's holders to a set costs no more than testing so many slots. */
export function isAddingCheap(list: List, slots: i32): bool {
  return list.bits !== 0 || isWalkCheaper(list.count, slots);
}

export function addHolders(list: List, set: usize): void {
  spend(16);
  if (list.bits) unite(set, denseHolders(list));
  else {
    for (let block = blockFrom(list, windowStart); block.first < windowEnd; block = beside(block, 1))
      mark(block, windowStart, windowEnd, set, windowStart);
  }
}

/** `size` is that of the set. */
export function keepHolders(list: List, set: usize, size: i32): void {
  if (list.bits) intersect(set, denseHolders(list));
  else if (isWalkCheaper(list.count, size)) {
    clear(holders);
    addHolders(list, holders);
    intersect(set, holders);
  } else {
    for (let offset = nextIn(set, 0); offset >= 0; offset = nextIn(set, offset + 1)) {
      const slot = windowStart + offset;
      if (indexIn(blockFrom(list, slot), slot) < 0) remove(set, offset);
    }
    spend(4 * size);
  }
}
