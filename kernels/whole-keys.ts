// The simplest reducers, for many whole keys at once. Each returns where its lines end in `written`, or 0 if it has met
// a line that it leaves to the reducer's general code. Neither writes more than it reads.
import { nonDigits, readWhole, writeWhole } from './common/digits';
import { copy, fieldEnd, hasKey, LF, lineEnd, put, TAB } from './common/vectors';

declare const lines: usize;
declare const written: usize;

/** So that no sum of a batch's numbers comes near 2^53. */
const MOST_DIGITS: u32 = 10;

/** For `key TAB whole number`. */
export function sum(end: usize): usize {
  let at = written;
  for (let line = lines; line < end; ) {
    const key = line;
    const keyBytes = fieldEnd(key) + 1 - key;
    if (load<u8>(key + keyBytes - 1) !== TAB) return 0;
    let total: u64 = 0;
    do {
      const number = line + keyBytes;
      const digitCount = ctz(nonDigits(number));
      if (digitCount - 1 >= MOST_DIGITS || load<u8>(number + digitCount) !== LF) return 0;
      total += readWhole(number, digitCount);
      line = number + digitCount + 1;
    } while (line < end && hasKey(line, key, i32(keyBytes)));
    at = put(writeWhole(copy(at, key, keyBytes), total), LF);
  }
  return at;
}

/** For `group TAB rank TAB record`. Writes the first records of each group. */
export function firstRecords(end: usize, limit: f64): usize {
  let at = written;
  for (let line = lines; line < end; ) {
    const key = line;
    const keyBytes = fieldEnd(key) + 1 - key;
    if (load<u8>(key + keyBytes - 1) !== TAB) return 0;
    for (let kept: f64 = 0; line < end && hasKey(line, key, i32(keyBytes)); kept++) {
      const rankEnd = fieldEnd(line + keyBytes);
      const last = lineEnd(rankEnd);
      if (rankEnd === last || load<u8>(last - 1) === TAB) return 0;
      if (kept < limit) at = copy(at, rankEnd + 1, last - rankEnd);
      line = last + 1;
    }
  }
  return at;
}
