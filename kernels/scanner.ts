// From a slice of text to its term numbers, in order. Where a word ends and whether it is known cannot be predicted, so
// the loops over all runs branch on neither. They are short, so that the processor waits for many cache misses at once.
import {
  differsFrom,
  entries,
  hashOfKey,
  LONGEST_SHORT_NAME,
  nameValue,
  numberOf,
  slotBits,
  slots,
  valueIn,
} from './common/names';
import { firstBytes } from './common/vectors';
import { ask, NO_TERM, questions, UNKNOWN } from './text/meanings';
import { edges, findRuns, text } from './text/runs';

export { clearNames, heapBytes, nameLength, namesEnd, nameText } from './common/names';
export { learn } from './text/meanings';

/** For each run: the name in its home slot, and then its meaning. */
declare const meanings: usize;
/** The places in `meanings` of the runs that were not found at once. */
declare const misses: usize;
export declare const terms: usize;
/** For each document that ends in the slice: its end in the text, and after `listTerms` its end in `terms`. */
export declare const documentEnds: usize;

const KEY_BYTES = LONGEST_SHORT_NAME + 1;

let edgesEnd: usize = 0;
let missesEnd: usize = 0;

function fetchNames(): void {
  const table = slots;
  const shift = 32 - slotBits;
  for (let edge = edges, end = edgesEnd, meaning = meanings; edge < end; edge += 8, meaning += 4) {
    const run = load<u32>(edge);
    const length = min<i32>(load<u32>(edge, 4) - run, KEY_BYTES);
    const hash = hashOfKey(firstBytes(run, length), firstBytes(run + 16, length - 16));
    store<u32>(meaning, load<u32>(table + ((hash >> shift) << 2)));
  }
}

function fetchMeanings(): void {
  const table = entries;
  let miss = misses;
  for (let edge = edges, end = edgesEnd, meaning = meanings; edge < end; edge += 8, meaning += 4) {
    const run = load<u32>(edge);
    const length = min<i32>(load<u32>(edge, 4) - run, KEY_BYTES);
    const entry = table + (load<u32>(meaning) << 5);
    const isOther = differsFrom(entry, firstBytes(run, length), firstBytes(run + 16, length - 16));
    store<i32>(meaning, valueIn(entry));
    store<u32>(miss, meaning);
    miss += usize(i32(isOther) | i32(valueIn(entry) === UNKNOWN)) << 2;
  }
  missesEnd = miss;
}

/** Looks up the runs in the first `length` bytes. Returns the length of the questions, which `learn` must then answer. */
export function scan(length: usize): usize {
  edgesEnd = findRuns(length);
  fetchNames();
  fetchMeanings();
  let questionsEnd = questions;
  for (let miss = misses; miss < missesEnd; miss += 4) {
    const edge = edges + ((load<u32>(miss) - meanings) << 1);
    const run = load<u32>(edge);
    const runLength: i32 = load<u32>(edge, 4) - run;
    const name = numberOf(run, runLength);
    store<u32>(load<u32>(miss), name);
    if (nameValue(name) === UNKNOWN) questionsEnd = ask(name, run, runLength, questionsEnd);
  }
  return questionsEnd - questions;
}

function appendList(start: usize, list: usize): usize {
  const byteCount = load<u32>(list) << 2;
  for (let done: usize = 0; done < byteCount; done += 16) v128.store(start + done, v128.load(list + done, 4));
  return start + byteCount;
}

/** Fills `terms`, and returns where they end. */
export function listTerms(documentCount: u32): usize {
  for (let miss = misses; miss < missesEnd; miss += 4)
    store<i32>(load<u32>(miss), nameValue(load<u32>(load<u32>(miss))));
  let term = terms;
  let edge = edges;
  let meaning = meanings;
  const lastEdge = edgesEnd;
  for (let document: u32 = 0; document <= documentCount; document++) {
    const end = document < documentCount ? text + load<u32>(documentEnds + (document << 2)) : u32.MAX_VALUE;
    for (; edge < lastEdge && load<u32>(edge) < end; edge += 8, meaning += 4) {
      const found = load<i32>(meaning);
      store<i32>(term, found);
      term += usize(found > 0) << 2;
      if (found < NO_TERM) term = appendList(term, -found);
    }
    store<u32>(documentEnds + (document << 2), term);
  }
  return term;
}
