// Cuts text into lines.
import { compare, fieldEnd, LF, lineEnd, whereIs } from './common/vectors';

declare const text: usize;
/** For each line: where its key ends, where it ends, and how its key compares with the one before. */
declare const index: usize;

export function countLineEnds(length: usize): u32 {
  let count: u32 = 0;
  v128.store(text + length, i8x16.splat(0));
  for (let at = text, end = text + length; at < end; at += 16) count += popcnt(whereIs(LF, v128.load(at)));
  return count;
}

let lowestOrder = 0;

/** Whether no key of the indexed lines is below the one before it. */
export function isInOrder(): bool {
  return lowestOrder >= 0;
}

/** Takes whole lines, and returns where the index ends. */
export function indexLines(length: usize): usize {
  let record = index;
  let lastKey = text;
  let lastKeyLength = 0;
  let lowest = 0;
  for (let at = text, end = text + length; at < end; record += 12) {
    const keyEnd = fieldEnd(at);
    const next = lineEnd(keyEnd) + 1;
    store<u32>(record, keyEnd);
    store<u32>(record, next - 1, 4);
    const order = compare(at, i32(keyEnd - at), lastKey, lastKeyLength);
    store<i32>(record, order, 8);
    lowest = min(lowest, order);
    lastKey = at;
    lastKeyLength = i32(keyEnd - at);
    at = next;
  }
  lowestOrder = lowest;
  return record;
}
