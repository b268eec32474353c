// Postings lines: three key fields, a count, and postings that are `tf:id` or `tf,length,slot:id`.
import { nonDigits, readWhole, writeWhole } from '../common/digits';
import { copy, fieldEnd, lineEnd, put, TAB } from '../common/vectors';

/** Throws, with the line that holds this address. */
export declare function refuse(fault: i32, at: usize): void;

export const MISSING_FIELD = 0;
export const BAD_COUNT = 1;
export const BAD_POSTING = 2;
export const NOT_FULL = 3;
export const BAD_SLOT = 4;
export const TOO_LONG = 5;

export const COMMA: u8 = 0x2c;
export const COLON: u8 = 0x3a;

/** Whether another field follows the one that ends here. A TAB before the LF is Hadoop's, and starts none. */
export function hasField(end: usize): bool {
  return load<u8>(end) === TAB && load<u8>(end, 1) !== 0x0a;
}

/** Where the field after the one at `start` begins. */
export function nextField(start: usize): usize {
  const end = fieldEnd(start);
  if (load<u8>(end) !== TAB) refuse(MISSING_FIELD, start);
  return end + 1;
}

/** The whole number that is the field from `start` to `end`. */
export function countIn(start: usize, end: usize): u64 {
  const digitCount = ctz(nonDigits(start));
  if (digitCount === 0 || start + digitCount !== end) refuse(BAD_COUNT, start);
  return readWhole(start, digitCount);
}

/** Copies `term block part count postings` as `block term part df postings`, and returns where the copy ends. */
export function writeByBlock(to: usize, line: usize, df: u64): usize {
  const block = nextField(line);
  const part = nextField(block);
  const count = nextField(part);
  const postings = fieldEnd(count);
  const at = copy(copy(copy(to, block, part - block), line, block - line), part, count - part);
  return copy(writeWhole(at, df), postings, lineEnd(postings) - postings);
}

/** Where the digits at `start` end. `separator` must follow them. */
export function digitsEnd(start: usize, separator: u8, fault: i32): usize {
  const end = start + ctz(nonDigits(start));
  if (i32(end === start) | i32(load<u8>(end) !== separator)) refuse(fault, start);
  return end;
}

export function numberFrom(start: usize, end: usize): u64 {
  return readWhole(start, u32(end - start));
}

/** Adds the columns `tf length df`. */
export function writeDetails(start: usize, tf: u64, length: u64, df: u64): usize {
  return writeWhole(put(writeWhole(put(writeWhole(put(start, TAB), tf), TAB), length), TAB), df);
}
