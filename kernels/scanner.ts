// From a slice of text to its terms, in order.
import { nameOf, VALUE } from './common/names';
import { whereZero } from './common/vectors';
import { lookUpRuns, meanings } from './text/look-up';
import { ask, NO_TERM, questions, UNKNOWN } from './text/meanings';
import { findRuns, runLength, starts, text } from './text/runs';

export { clearNames, fetched, heapBytes, nameCount, nameLength, nameText } from './common/names';
export { learn } from './text/meanings';

/** The places in `meanings` of the runs that were not found at once. */
declare const misses: usize;
export declare const terms: usize;
/** For each document that ends in the slice: its end in the text, and after `listTerms` its end in `terms`. */
export declare const documentEnds: usize;

/** From this many bytes of text for each run, enough runs are long for wide keys to pay. */
const WIDE_BYTES_PER_RUN: usize = 8;

/** For each mask of four words, the order of bytes that moves the words whose bits are clear to the front. */
const PACKINGS = memory.data(256, 16);
for (let mask = 0; mask < 16; mask++) {
  for (let word = 0, to = PACKINGS + (mask << 4); word < 4; word++) {
    store<u32>(to, 0x03020100 + 0x04040404 * word);
    to += ((~mask >> word) & 1) << 2;
  }
}

let meaningsEnd: usize = 0;
let missesEnd: usize = 0;

function startOf(place: usize): usize {
  return load<u32>(starts + (place - meanings));
}

function listMisses(): void {
  let miss = misses;
  for (let group = meanings, end = meaningsEnd; group < end; group += 64) {
    let unknown = whereZero(group);
    if (end - group < 64) unknown &= (1 << (u32(end - group) >> 2)) - 1;
    for (; unknown; unknown &= unknown - 1, miss += 4) store<u32>(miss, group + (ctz(unknown) << 2));
  }
  missesEnd = miss;
}

/** Looks up the runs in the first `length` bytes. Returns the length of the questions, which `learn` must then answer. */
export function scan(length: usize): usize {
  const listBytes = findRuns(length) - starts;
  meaningsEnd = meanings + listBytes;
  lookUpRuns(meaningsEnd, length > (listBytes >> 2) * WIDE_BYTES_PER_RUN);
  listMisses();
  let questionsEnd = questions;
  for (let miss = misses; miss < missesEnd; miss += 4) {
    const run = startOf(load<u32>(miss));
    const byteCount = runLength(run);
    const name = nameOf(run, byteCount);
    store<u32>(load<u32>(miss), name);
    if (load<i32>(name, VALUE) === UNKNOWN) questionsEnd = ask(name, run, byteCount, questionsEnd);
  }
  return questionsEnd - questions;
}

/** The place in `meanings` of the first run from this address on. */
function placeOfRunAt(address: usize, first: usize): usize {
  let low = first;
  for (let count = (meaningsEnd - first) >> 2; count > 0; ) {
    const half = count >> 1;
    const isBefore = startOf(low + (half << 2)) < address;
    low += select<usize>((count - half) << 2, 0, isBefore);
    count = half;
  }
  return low;
}

function appendTermsOf(meaning: i32, to: usize): usize {
  store<i32>(to, meaning);
  if (meaning >= NO_TERM) return to + (usize(meaning > 0) << 2);
  const byteCount = load<u32>(-meaning) << 2;
  for (let done: usize = 0; done < byteCount; done += 16) v128.store(to + done, v128.load(-meaning + done, 4));
  return to + byteCount;
}

function appendTerms(start: usize, end: usize, to: usize): usize {
  let term = to;
  for (let place = start; place < end; ) {
    const four = v128.load(place);
    if (place + 16 > end || v128.any_true(i32x4.lt_s(four, i32x4.splat(NO_TERM)))) {
      term = appendTermsOf(load<i32>(place), term);
      place += 4;
    } else {
      const dropped = i32x4.bitmask(four);
      v128.store(term, i8x16.swizzle(four, v128.load(PACKINGS + (dropped << 4))));
      term += 16 - (popcnt(dropped) << 2);
      place += 16;
    }
  }
  return term;
}

/** Fills `terms`, and returns where they end. */
export function listTerms(documentCount: u32): usize {
  for (let miss = misses; miss < missesEnd; miss += 4)
    store<i32>(load<u32>(miss), load<i32>(load<u32>(load<u32>(miss)), VALUE));
  let term = terms;
  let place = meanings;
  for (let end = documentEnds; end < documentEnds + (documentCount << 2); end += 4) {
    const next = placeOfRunAt(text + load<u32>(end), place);
    term = appendTerms(place, next, term);
    store<u32>(end, term);
    place = next;
  }
  return appendTerms(place, meaningsEnd, term);
}
