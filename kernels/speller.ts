// Writes the terms of scanned text out again, with a space after each.
import { writeName } from './common/names';
import { put, SPACE } from './common/vectors';

export { clearNames, fetched, heapBytes, learn, listTerms, nameCount, scan } from './scanner';

declare const spelled: usize;
declare const batchBytes: usize;

let lastEnd: usize = 0;

/** Spells a stretch of `terms` until the batch is full, and returns where it stopped. */
export function spell(start: usize, end: usize): usize {
  let place = start;
  let at = spelled;
  for (; place < end && at < spelled + batchBytes; place += 4) at = put(writeName(at, load<u32>(place)), SPACE);
  lastEnd = at;
  return place;
}

export function spelledEnd(): usize {
  return lastEnd;
}
