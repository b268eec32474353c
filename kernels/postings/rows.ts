// Writes `term doc score` for each posting of a term.
import { endLine, outputEnd, setOutputEnd } from '../common/output';
import { writeRecurring } from '../common/shortest';
import { copy, copyShort, fieldEnd, lineEnd, longFieldEnd, put, TAB } from '../common/vectors';
import {
  COLON,
  documentLength,
  hasField,
  MISSING_FIELD,
  nextField,
  parse,
  refuse,
  smallTf,
  tf,
  writeDetails,
} from './format';
import { hasDetails, idfFor, needsLength, tfWeight } from './weights';

declare const rowWidth: i32;

/** For each tf of one digit: a TAB and the current term's score, and in the last byte how long those are. */
const SCORES = memory.data(64 * 10, 64);

/** Writes what follows the term, for any posting. */
function writeColumns(start: usize, posting: usize, end: usize, idf: f64, df: u64): usize {
  const idStart = parse(posting, end, needsLength());
  const at = writeRecurring(put(copy(start, idStart, end - idStart), TAB), tfWeight(tf, documentLength) * idf);
  return hasDetails ? writeDetails(at, df) : at;
}

function noteScore(digit: u32, idf: f64): void {
  const text = SCORES + (digit << 6);
  store<u8>(text, writeRecurring(put(text, TAB), tfWeight(digit, 0) * idf) - text, 63);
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
      const digit = smallTf(posting, COLON);
      if (digit < quickTfCount) {
        if (!(notedTfs & (1 << digit))) noteScore(digit, idf);
        notedTfs |= 1 << digit;
        at = copyShort(
          copy(at, posting + 2, last - posting - 2),
          SCORES + (digit << 6),
          load<u8>(SCORES + (digit << 6), 63),
        );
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
