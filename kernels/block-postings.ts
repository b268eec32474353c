// Weights that depend on a whole document. The lines of one block, `block term part df postings` in term order, are
// read once for each purpose. Squares are so added in term order, and a norm does not depend on how the input was split.

import { admit, isAmongBest } from './common/best';
import { nonDigits } from './common/digits';
import { endLine, isOverfull, outputEnd, setOutputEnd } from './common/output';
import { writeRecurring, writeShortest } from './common/shortest';
import { writeFallingKey, writeRisingKey } from './common/sortable';
import { copy, fieldEnd, lineEnd, longFieldEnd, put, TAB } from './common/vectors';
import {
  BAD_POSTING,
  BAD_SLOT,
  COLON,
  COMMA,
  countIn,
  digitsEnd,
  hasField,
  NOT_FULL,
  nextField,
  numberFrom,
  refuse,
  TOO_LONG,
  writeDetails,
} from './postings/format';
import { hasDetails, idfFor, needsLength, tfWeight } from './postings/weights';

export { clearBest } from './common/best';
export { flush } from './common/output';

/** For each document: the sum of its squared weights, and then the root of that. */
declare const norms: usize;
declare const mostDocuments: u32;
declare const normalizes: bool;

const ADD_SQUARES = 0;
const FIND_BEST = 1;
const WRITE_ALL = 2;
const WRITE_BEST = 3;

let documentCount: u32 = 0;

/** Reads each posting for one of the four purposes. */
export function read(start: usize, end: usize, purpose: i32): void {
  const isLengthNeeded = needsLength();
  let at = outputEnd();
  for (let line = start; line < end; ) {
    const term = nextField(line);
    const part = nextField(term);
    const dfStart = nextField(part);
    let last = fieldEnd(dfStart);
    const df = countIn(dfStart, last);
    const idf = idfFor(df);
    if (purpose === WRITE_ALL)
      at = copy(copy(copy(at, term, part - term), line, term - line), part, dfStart - part - 1);
    while (hasField(last)) {
      const posting = last + 1;
      last = longFieldEnd(posting);
      const tfEnd = posting + ctz(nonDigits(posting));
      if (load<u8>(tfEnd) !== COMMA || tfEnd === posting)
        refuse(load<u8>(tfEnd) === COLON ? NOT_FULL : BAD_POSTING, posting);
      const lengthEnd = digitsEnd(tfEnd + 1, COMMA, BAD_POSTING);
      const slotEnd = digitsEnd(lengthEnd + 1, COLON, BAD_POSTING);
      const slotNumber = numberFrom(lengthEnd + 1, slotEnd);
      if (slotNumber >= u64(mostDocuments)) refuse(BAD_SLOT, posting);
      const slot = u32(slotNumber);
      const tf = numberFrom(posting, tfEnd);
      const length = isLengthNeeded ? numberFrom(tfEnd + 1, lengthEnd) : 0;
      const weight = tfWeight(tf, length) * idf;
      const norm = norms + (slot << 3);
      if (purpose === ADD_SQUARES) {
        store<f64>(norm, load<f64>(norm) + weight * weight);
        documentCount = max(documentCount, slot + 1);
        continue;
      }
      const score = normalizes ? weight / load<f64>(norm) : weight;
      if (purpose === FIND_BEST) {
        admit(slot, score);
        continue;
      }
      if (purpose === WRITE_BEST) {
        if (!isAmongBest(slot, score)) continue;
        at = put(writeRisingKey(copy(at, line, term - line - 1), slot), TAB);
        at = copy(put(writeFallingKey(at, score), TAB), term, part - term - 1);
      }
      at = put(copy(put(at, TAB), slotEnd + 1, last - slotEnd - 1), TAB);
      at = normalizes ? writeShortest(at, score) : writeRecurring(at, score);
      if (hasDetails) at = writeDetails(at, tf, length, df);
      if (purpose === WRITE_BEST) at = endLine(at);
      if (isOverfull(at)) refuse(TOO_LONG, posting);
    }
    if (purpose === WRITE_ALL) at = endLine(at);
    line = lineEnd(last) + 1;
  }
  setOutputEnd(at);
}

/** A zero vector stays zero. */
export function takeRoots(): void {
  for (let norm = norms; norm < norms + (documentCount << 3); norm += 8) {
    store<f64>(norm, load<f64>(norm) === 0 ? 1 : sqrt(load<f64>(norm)));
  }
}

export function clearNorms(): void {
  memory.fill(norms, 0, documentCount << 3);
  documentCount = 0;
}
