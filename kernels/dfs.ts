// A table of terms and their counts of documents.
import { writeWhole } from './common/digits';
import { findName, namesEnd, nameValue, numberOf, setNameValue, writeName } from './common/names';
import { endLine, flush, outputEnd, setOutputEnd } from './common/output';
import { compare, copy, fieldEnd, lineEnd, put, TAB } from './common/vectors';
import { countIn, MISSING_FIELD, nextField, refuse, writeByBlock } from './postings/format';

export { clearNames, heapBytes, namesEnd } from './common/names';
export { flush } from './common/output';

declare const blockKey: usize;
declare function endBlock(): void;

const LONGEST_KEY_BYTES = 64;
let blockKeyLength = 0;

function termOf(line: usize): u32 {
  const length = i32(nextField(line) - line) - 1;
  if (length === 0) refuse(MISSING_FIELD, line);
  return numberOf(line, length);
}

/** Adds up lines that start with a term and have a count in this field, from 0. */
export function addCounts(start: usize, end: usize, countField: i32): void {
  for (let line = start; line < end; ) {
    const term = termOf(line);
    let count = line;
    for (let field = 0; field < countField; field++) count = nextField(count);
    const countEnd = fieldEnd(count);
    setNameValue(term, nameValue(term) + i32(countIn(count, countEnd)));
    line = lineEnd(countEnd) + 1;
  }
}

/** Writes `term TAB count`. */
export function writeCounts(): void {
  let at = outputEnd();
  for (let term: u32 = 1; term < namesEnd(); term++)
    at = endLine(writeWhole(put(writeName(at, term), TAB), u32(nameValue(term))));
  setOutputEnd(at);
  flush();
}

/** Keys postings lines by their block, and gives them their df. Terms that are not in the table are dropped. */
export function regroup(start: usize, end: usize): void {
  for (let line = start; line < end; line = lineEnd(line) + 1) {
    const block = nextField(line);
    const length = min(i32(fieldEnd(block) - block), LONGEST_KEY_BYTES);
    if (compare(block, length, blockKey, blockKeyLength) !== 0) {
      flush();
      endBlock();
      copy(blockKey, block, length);
      blockKeyLength = length;
    }
    const df = u32(nameValue(findName(line, i32(block - line) - 1)));
    if (df > 0) setOutputEnd(endLine(writeByBlock(outputEnd(), line, df)));
  }
}
