// Weights that depend on a whole document. The lines of one block, `block term part df postings` in term order, are
// read once for each purpose. Squares are so added in term order, and a norm does not depend on how the input was split.
import { admit, isAmongBest } from './common/best';
import { endLine, isOverfull, outputEnd, setOutputEnd } from './common/output';
import { writeRecurring, writeShortest } from './common/shortest';
import { writeFallingKey, writeRisingKey } from './common/sortable';
import { copy, fieldEnd, lineEnd, longFieldEnd, put, TAB } from './common/vectors';
import {
  COMMA,
  countIn,
  documentLength,
  hasField,
  nextField,
  parse,
  refuse,
  slot,
  slotAt,
  smallTf,
  TOO_LONG,
  tf,
  writeDetails,
} from './postings/format';
import { hasDetails, idfFor, needsLength, tabledTfWeight, tfWeight } from './postings/weights';

export { clearBest } from './common/best';
export { flush } from './common/output';

/** For each document: the sum of its squared weights, and then the root of that. */
declare const norms: usize;
declare const normalizes: bool;

const ADD_SQUARES = 0;
const FIND_BEST = 1;
const WRITE_ALL = 2;
const WRITE_BEST = 3;

let documentCount: u32 = 0;

function writeColumns(start: usize, posting: usize, end: usize, score: f64, df: u64): usize {
  const id = parse(posting, end, true);
  const scoreStart = put(copy(put(start, TAB), id, end - id), TAB);
  const at = normalizes ? writeShortest(scoreStart, score) : writeRecurring(scoreStart, score);
  if (isOverfull(at)) refuse(TOO_LONG, posting);
  return hasDetails ? writeDetails(at, df) : at;
}

/** Writes `document rank term`. */
function writeRank(start: usize, line: usize, document: u32, score: f64): usize {
  const term = nextField(line);
  const at = put(writeRisingKey(copy(start, line, term - line - 1), document), TAB);
  return copy(put(writeFallingKey(at, score), TAB), term, fieldEnd(term) - term);
}

/** Each purpose gets a loop of its own. @inline */
function readFor(purpose: i32, start: usize, end: usize): void {
  const quickTfCount: u32 = needsLength() ? 0 : 10;
  let highest = documentCount;
  let at = outputEnd();
  for (let line = start; line < end; ) {
    const term = nextField(line);
    const part = nextField(term);
    const count = nextField(part);
    let last = fieldEnd(count);
    const df = countIn(count, last);
    const idf = idfFor(df);
    if (purpose === WRITE_ALL) at = copy(copy(copy(at, term, part - term), line, term - line), part, count - part - 1);
    while (hasField(last)) {
      const posting = last + 1;
      last = longFieldEnd(posting);
      // Most postings start with one digit and a comma. They are checked in full when they are written.
      const digit = smallTf(posting, COMMA);
      let document = slotAt(posting + 2);
      let weight = idf;
      if (digit < quickTfCount) weight *= tabledTfWeight(digit);
      else {
        parse(posting, last, true);
        document = slot;
        weight *= tfWeight(tf, documentLength);
      }
      const norm = norms + (document << 3);
      if (purpose === ADD_SQUARES) {
        store<f64>(norm, load<f64>(norm) + weight * weight);
        highest = max(highest, document + 1);
        continue;
      }
      const score = normalizes ? weight / load<f64>(norm) : weight;
      if (purpose === FIND_BEST) admit(document, score);
      else if (purpose === WRITE_ALL) at = writeColumns(at, posting, last, score, df);
      else if (isAmongBest(document, score)) {
        at = endLine(writeColumns(writeRank(at, line, document, score), posting, last, score, df));
      }
    }
    if (purpose === WRITE_ALL) at = endLine(at);
    line = lineEnd(last) + 1;
  }
  documentCount = highest;
  setOutputEnd(at);
}

export function addSquares(start: usize, end: usize): void {
  readFor(ADD_SQUARES, start, end);
}

export function findBest(start: usize, end: usize): void {
  readFor(FIND_BEST, start, end);
}

export function writeAll(start: usize, end: usize): void {
  readFor(WRITE_ALL, start, end);
}

export function writeBest(start: usize, end: usize): void {
  readFor(WRITE_BEST, start, end);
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
