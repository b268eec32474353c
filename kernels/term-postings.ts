// What a reducer does with whole postings lines of one term.
import { nonDigits } from './common/digits';
import { endLine, outputEnd, setOutputEnd } from './common/output';
import { writeRecurring } from './common/shortest';
import { copy, fieldEnd, lineEnd, longFieldEnd, put, TAB } from './common/vectors';
import {
  BAD_POSTING,
  COLON,
  COMMA,
  countIn,
  digitsEnd,
  hasField,
  MISSING_FIELD,
  NOT_FULL,
  nextField,
  numberFrom,
  refuse,
  writeByBlock,
  writeDetails,
} from './postings/format';
import { hasDetails, needsLength, tfWeight } from './postings/weights';

export { flush } from './common/output';

/** Takes postings as the index stores them, up to this address. */
declare function takePacked(end: usize): void;
declare const packed: usize;
declare const packedCapacity: usize;

export function countDocuments(start: usize, end: usize): f64 {
  let df: u64 = 0;
  for (let line = start; line < end; ) {
    const count = nextField(nextField(nextField(line)));
    const countEnd = fieldEnd(count);
    df += countIn(count, countEnd);
    line = lineEnd(countEnd) + 1;
  }
  return f64(i64(df));
}

/** Writes `term doc score` for each posting. */
export function writeRows(start: usize, end: usize, idf: f64, df: f64): void {
  const isLengthNeeded = needsLength();
  let at = outputEnd();
  for (let line = start; line < end; ) {
    const keyBytes = nextField(line) - line;
    let last = fieldEnd(nextField(nextField(line + keyBytes)));
    while (hasField(last)) {
      const posting = last + 1;
      last = fieldEnd(posting);
      const tfEnd = posting + ctz(nonDigits(posting));
      let idStart = tfEnd + 1;
      let length: u64 = 0;
      if (load<u8>(tfEnd) === COMMA && tfEnd > posting) {
        const lengthEnd = digitsEnd(tfEnd + 1, COMMA, BAD_POSTING);
        length = numberFrom(tfEnd + 1, lengthEnd);
        idStart = digitsEnd(lengthEnd + 1, COLON, BAD_POSTING) + 1;
      } else if (load<u8>(tfEnd) !== COLON || tfEnd === posting) refuse(BAD_POSTING, posting);
      else if (isLengthNeeded) refuse(NOT_FULL, posting);
      const tf = numberFrom(posting, tfEnd);
      at = put(copy(copy(at, line, keyBytes), idStart, last - idStart), TAB);
      at = writeRecurring(at, tfWeight(tf, length) * idf);
      at = endLine(hasDetails ? writeDetails(at, tf, length, i64(df)) : at);
    }
    line = lineEnd(last) + 1;
  }
  setOutputEnd(at);
}

export function regroup(start: usize, end: usize, df: f64): void {
  let at = outputEnd();
  for (let line = start; line < end; line = lineEnd(line) + 1) at = endLine(writeByBlock(at, line, i64(df)));
  setOutputEnd(at);
}

/** For lines whose key fields are followed by rows of `width` fields. Writes the term and each row. */
export function unpackRows(start: usize, end: usize, width: i32): void {
  let at = outputEnd();
  for (let line = start; line < end; ) {
    const termBytes = nextField(line) - line - 1;
    let last = fieldEnd(nextField(line + termBytes + 1));
    while (hasField(last)) {
      const row = last;
      for (let column = 0; column < width; column++) {
        if (load<u8>(last) !== TAB) refuse(MISSING_FIELD, row);
        last = longFieldEnd(last + 1);
      }
      at = endLine(copy(copy(at, line, termBytes), row, last - row));
    }
    line = lineEnd(last) + 1;
  }
  setOutputEnd(at);
}

let packedEnd = packed;
let lastDocument: u32 = 0;

/** Seven bits to a byte, lowest first, with the top bit set while more follow. */
function writeVariable(start: usize, value: u32): usize {
  let at = start;
  let rest = value;
  for (; rest >= 0x80; rest >>= 7) at = put(at, u8(rest | 0x80));
  return put(at, u8(rest));
}

/** For brief postings whose ids are rising numbers. Packs the distance from the last one, and tf. */
export function pack(start: usize, end: usize): void {
  for (let line = start; line < end; ) {
    let last = fieldEnd(nextField(nextField(nextField(line))));
    while (hasField(last)) {
      const posting = last + 1;
      last = fieldEnd(posting);
      const tfEnd = digitsEnd(posting, COLON, BAD_POSTING);
      const document = u32(countIn(tfEnd + 1, last));
      if (packedEnd - packed >= packedCapacity) {
        takePacked(packedEnd);
        packedEnd = packed;
      }
      packedEnd = writeVariable(writeVariable(packedEnd, document - lastDocument), u32(numberFrom(posting, tfEnd)));
      lastDocument = document;
    }
    line = lineEnd(last) + 1;
  }
}

export function endPacking(): void {
  takePacked(packedEnd);
  packedEnd = packed;
  lastDocument = 0;
}
