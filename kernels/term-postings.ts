// What a reducer does with sorted postings lines, term by term.
import { writeWhole } from './common/digits';
import { endLine, outputEnd, setOutputEnd } from './common/output';
import { copy, fieldEnd, hasKey, lineEnd } from './common/vectors';
import { countIn, nextField, writeByBlock } from './postings/format';
import { isKept } from './postings/limits';
import { writeRows } from './postings/rows';

export { flush } from './common/output';
export { isKept, takeTermCount } from './postings/limits';
export { endPacking, pack } from './postings/pack';
export { unpackRows } from './postings/rows';

/** What is written for a term. */
declare const result: i32;
const ROWS = 0;
const BY_BLOCK = 1;

let termEnd: usize = 0;

/** Adds up the counts in the lines of the first term. */
export function countDocuments(start: usize, end: usize): f64 {
  const keyBytes = nextField(start) - start;
  let df: u64 = 0;
  let line = start;
  do {
    const count = nextField(nextField(line + keyBytes));
    const countEnd = fieldEnd(count);
    df += countIn(count, countEnd);
    line = lineEnd(countEnd) + 1;
  } while (line < end && hasKey(line, start, i32(keyBytes)));
  termEnd = line;
  return f64(i64(df));
}

function writeLinesByBlock(start: usize, end: usize, df: u64): void {
  let at = outputEnd();
  for (let line = start; line < end; line = lineEnd(line) + 1) at = endLine(writeByBlock(at, line, df));
  setOutputEnd(at);
}

/** For some or all of a term's lines. */
export function writeTerm(start: usize, end: usize, df: f64, isFirst: bool): void {
  if (result === ROWS) writeRows(start, end, i64(df));
  else if (result === BY_BLOCK) writeLinesByBlock(start, end, i64(df));
  else if (isFirst) setOutputEnd(endLine(writeWhole(copy(outputEnd(), start, nextField(start) - start), i64(df))));
}

/** For whole terms. */
export function writeTerms(start: usize, end: usize): void {
  for (let line = start; line < end; line = termEnd) {
    const df = countDocuments(line, end);
    if (isKept(df)) writeTerm(line, termEnd, df, true);
  }
}
