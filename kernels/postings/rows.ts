// Writes `term doc score` for each posting of a term.
import { nonDigits } from '../common/digits';
import { endLine, outputEnd, setOutputEnd } from '../common/output';
import { writeRecurring } from '../common/shortest';
import { copy, copyShort, fieldEnd, lineEnd, longFieldEnd, put, TAB } from '../common/vectors';
import {
  BAD_POSTING,
  COLON,
  COMMA,
  digitsEnd,
  hasField,
  MISSING_FIELD,
  NOT_FULL,
  nextField,
  numberFrom,
  refuse,
  writeDetails,
} from './format';
import { hasDetails, idfFor, needsLength, tfWeight } from './weights';

declare const rowWidth: i32;

/** For each tf of one digit: a TAB and the current term's score, and in the last byte how long those are. */
const SCORES = memory.data(64 * 10, 64);

/** Writes what follows the term, for any posting. */
function writeColumns(start: usize, posting: usize, end: usize, idf: f64, df: u64): usize {
  const tfEnd = posting + ctz(nonDigits(posting));
  let idStart = tfEnd + 1;
  let length: u64 = 0;
  if (load<u8>(tfEnd) === COMMA && tfEnd > posting) {
    const lengthEnd = digitsEnd(tfEnd + 1, COMMA, BAD_POSTING);
    length = numberFrom(tfEnd + 1, lengthEnd);
    idStart = digitsEnd(lengthEnd + 1, COLON, BAD_POSTING) + 1;
  } else if (load<u8>(tfEnd) !== COLON || tfEnd === posting) refuse(BAD_POSTING, posting);
  else if (needsLength()) refuse(NOT_FULL, posting);
  const tf = numberFrom(posting, tfEnd);
  const at = writeRecurring(put(copy(start, idStart, end - idStart), TAB), tfWeight(tf, length) * idf);
  return hasDetails ? writeDetails(at, tf, length, df) : at;
}

function noteScore(tf: u32, idf: f64): void {
  const text = SCORES + (tf << 6);
  store<u8>(text, writeRecurring(put(text, TAB), tfWeight(tf, 0) * idf) - text, 63);
}

export function writeRows(start: usize, end: usize, df: u64): void {
  const idf = idfFor(df);
  const keyBytes = nextField(start) - start;
  const quickTfCount: u32 = needsLength() ? 0 : 10;
  let notedTfs: u32 = 0;
  let at = outputEnd();
  for (let line = start; line < end; ) {
    let last = fieldEnd(nextField(nextField(line + keyBytes)));
    while (hasField(last)) {
      const posting = last + 1;
      last = fieldEnd(posting);
      at = copy(at, start, keyBytes);
      // Most postings start with one digit and a colon, and their rows are three copies.
      const tf = u32(load<u16>(posting)) - ((u32(COLON) << 8) | 0x30);
      if (tf < quickTfCount) {
        if (!(notedTfs & (1 << tf))) noteScore(tf, idf);
        notedTfs |= 1 << tf;
        at = copyShort(copy(at, posting + 2, last - posting - 2), SCORES + (tf << 6), load<u8>(SCORES + (tf << 6), 63));
      } else at = writeColumns(at, posting, last, idf, df);
      at = endLine(at);
    }
    line = lineEnd(last) + 1;
  }
  setOutputEnd(at);
}

/** For lines whose key fields are followed by rows of `rowWidth` fields. Writes the term and each row. */
export function unpackRows(start: usize, end: usize): void {
  let at = outputEnd();
  for (let line = start; line < end; ) {
    const termBytes = nextField(line) - line - 1;
    let last = fieldEnd(nextField(line + termBytes + 1));
    while (hasField(last)) {
      const row = last;
      for (let column = 0; column < rowWidth; column++) {
        if (load<u8>(last) !== TAB) refuse(MISSING_FIELD, row);
        last = longFieldEnd(last + 1);
      }
      at = endLine(copy(copy(at, line, termBytes), row, last - row));
    }
    line = lineEnd(last) + 1;
  }
  setOutputEnd(at);
}
