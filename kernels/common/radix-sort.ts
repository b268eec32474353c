// A stable sort of byte strings. Each has an item of 16 bytes: a word, the string's address and its length. The word
// holds seven bytes of the string, so that most of the work never leaves the items. Only strings whose words tie are
// visited again, for their next seven.
import { compare, leadingBytes, sharedLength } from './vectors';

export const ITEM_BYTES: usize = 16;

export declare const items: usize;
declare const spareItems: usize;
/** Ranges of items that tie so far, as start, end and depth. A stack of our own, because strings may share megabytes. */
declare const ties: usize;
/** Bucket ends, for each level of recursion within one word. */
declare const buckets: usize;

const WORD_BYTES = 7;
/** A word's lowest byte counts the bytes that are left, up to this, which means that the string goes on. */
const GOES_ON = 8;
const FEW_ITEMS: usize = 24;
const MOST_DIGIT_BITS = 12;
const LEAST_DIGIT_BITS = 6;

export function setItem(item: usize, text: usize, length: u32): void {
  store<u32>(item, text, 8);
  store<u32>(item, length, 12);
}

export function textOf(item: usize): usize {
  return load<u32>(item, 8);
}

export function lengthOf(item: usize): i32 {
  return load<i32>(item, 12);
}

/** Only there so that the compiler keeps the loads below. */
export let fetchedText: u32 = 0;

/** Sorted items' strings lie scattered. In so short a loop the processor waits for many of them at once. */
export function fetchTexts(start: usize, end: usize): void {
  let sum: u32 = 0;
  for (let item = start; item < end; item += ITEM_BYTES) sum += load<u8>(textOf(item));
  fetchedText = sum;
}

export function sortItems(start: usize, end: usize): void {
  for (let top = push(ties, start, end, 0); top > ties; ) {
    top -= 12;
    const from: usize = load<u32>(top);
    const to: usize = load<u32>(top, 4);
    const known = load<i32>(top, 8);
    // Since the sort is stable, ties are often in order: records that come by term and leave by block, say.
    if ((to - from > FEW_ITEMS * ITEM_BYTES || top === ties) && isSorted(from, to, known)) continue;
    const depth = fetchDifferingWords(from, to, known);
    sortWords(from, to, buckets);
    top = pushTies(top, from, to, depth + WORD_BYTES);
  }
}

function isSorted(start: usize, end: usize, known: i32): bool {
  for (let item = start; item + ITEM_BYTES < end; item += ITEM_BYTES) {
    const next = item + ITEM_BYTES;
    if (compare(textOf(item) + known, lengthOf(item) - known, textOf(next) + known, lengthOf(next) - known) > 0)
      return false;
  }
  return true;
}

function push(top: usize, start: usize, end: usize, depth: i32): usize {
  store<u32>(top, start);
  store<u32>(top, end, 4);
  store<u32>(top, depth, 8);
  return top + 12;
}

/** Passes over what all the strings share, and returns the depth of the words. */
function fetchDifferingWords(start: usize, end: usize, known: i32): i32 {
  let shared = lengthOf(start) - known;
  // Worth a pass only while it saves at least a word.
  for (let item = start + ITEM_BYTES; item < end && shared >= WORD_BYTES; item += ITEM_BYTES) {
    shared = sharedLength(textOf(start) + known, textOf(item) + known, min(shared, lengthOf(item) - known));
  }
  const depth = shared >= WORD_BYTES ? known + shared : known;
  for (let item = start; item < end; item += ITEM_BYTES) {
    const left = lengthOf(item) - depth;
    store<u64>(item, leadingBytes(textOf(item) + depth, min(left, WORD_BYTES)) | u64(min(left, GOES_ON)));
  }
  return depth;
}

function pushTies(stackTop: usize, start: usize, end: usize, depth: i32): usize {
  let top = stackTop;
  for (let from = start, to = start; from < end; from = to) {
    const word = load<u64>(from);
    for (to += ITEM_BYTES; to < end && load<u64>(to) === word; ) to += ITEM_BYTES;
    if (to - from > ITEM_BYTES && u8(word) === GOES_ON) top = push(top, from, to, depth);
  }
  return top;
}

function sortWords(start: usize, end: usize, ends: usize): void {
  if (end - start > FEW_ITEMS * ITEM_BYTES) distribute(start, end, ends);
  else insert(start, end);
}

/** One pass of a radix sort, on the highest bits that differ. */
function distribute(start: usize, end: usize, ends: usize): void {
  const first = load<u64>(start);
  let differing: u64 = 0;
  for (let item = start; item < end; item += ITEM_BYTES) differing |= load<u64>(item) ^ first;
  if (!differing) return;

  const bits = max(LEAST_DIGIT_BITS, min(MOST_DIGIT_BITS, 28 - i32(clz(end - start))));
  const shift = u64(max(0, 64 - i32(clz(differing)) - bits));
  const digitMask = (u32(1) << bits) - 1;
  const endsEnd = ends + (usize(4) << bits);
  for (let bucket = ends; bucket < endsEnd; bucket += 16) v128.store(bucket, i32x4.splat(0));
  for (let item = start; item < end; item += ITEM_BYTES) {
    const bucket = ends + ((u32(load<u64>(item) >> shift) & digitMask) << 2);
    store<u32>(bucket, load<u32>(bucket) + ITEM_BYTES);
  }
  // Large buckets are listed without a branch, since text leaves most buckets empty and no pattern to predict.
  let largeEnd = endsEnd;
  for (let bucket = ends, at = start; bucket < endsEnd; bucket += 4) {
    const size = load<u32>(bucket);
    store<u32>(bucket, at);
    store<u32>(largeEnd, at);
    at += size;
    store<u32>(largeEnd, at, 4);
    largeEnd += usize(size > ITEM_BYTES) << 3;
  }
  const spare = spareItems;
  for (let item = start, copied = spare; item < end; item += ITEM_BYTES, copied += ITEM_BYTES) {
    v128.store(copied, v128.load(item));
  }
  for (let item = spare, last = spare + end - start; item < last; item += ITEM_BYTES) {
    const bucket = ends + ((u32(load<u64>(item) >> shift) & digitMask) << 2);
    const to = load<u32>(bucket);
    v128.store(to, v128.load(item));
    store<u32>(bucket, to + ITEM_BYTES);
  }
  if (shift === 0) return;
  for (let large = endsEnd; large < largeEnd; large += 8) sortWords(load<u32>(large), load<u32>(large, 4), largeEnd);
}

function insert(start: usize, end: usize): void {
  for (let item = start + ITEM_BYTES; item < end; item += ITEM_BYTES) {
    const moved = v128.load(item);
    const word = load<u64>(item);
    let hole = item;
    for (; hole > start && load<u64>(hole - ITEM_BYTES) > word; hole -= ITEM_BYTES) {
      v128.store(hole, v128.load(hole - ITEM_BYTES));
    }
    v128.store(hole, moved);
  }
}
