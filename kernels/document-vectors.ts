// Turns the lines of one block, `block term part df postings` in term order, into each document's vector. They are read
// once to measure the vectors, and then once for as many vectors as fit in `gathered`.
import { nonDigits } from './common/digits';
import { copy, fieldEnd, lineEnd, longFieldEnd, put, TAB } from './common/vectors';
import { COLON, countIn, documentLength, hasField, nextField, parse, slot, slotAt, tf } from './postings/format';
import { idfFor, tfWeight } from './postings/weights';
import { roundingError } from './similarity/sums';

/** For each document, three doubles: the sum of its squared weights, that sum's error, and the bytes of its entries. */
declare const measures: usize;
/** For each document that is being gathered: where its next entry goes. */
declare const cursors: usize;
declare const gathered: usize;
declare const gatheredCapacity: usize;
/** Is told once of each document that gets a vector. */
declare function meet(slot: u32, id: usize, idEnd: usize, length: f64): void;
/** Takes the entries so far of a document that does not fit. */
declare function takeGathered(end: usize): void;

const MEASURE_BYTES = 24;

/** A term that only one document has counts toward its norm, but adds to no cosine. */
function getsEntry(df: u64, idf: f64): bool {
  return df > 1 && idf > 0;
}

/** The length of `tf,` at the start of a posting. */
function tfBytes(posting: usize): usize {
  return ctz(nonDigits(posting)) + 1;
}

function addSquare(sum: usize, weight: f64): void {
  store<f64>(sum, load<f64>(sum, 8) + roundingError(load<f64>(sum), weight * weight), 8);
  store<f64>(sum, load<f64>(sum) + weight * weight);
}

export function measure(start: usize, end: usize): void {
  for (let line = start; line < end; ) {
    const term = nextField(line);
    const part = nextField(term);
    const count = nextField(part);
    let last = fieldEnd(count);
    const df = countIn(count, last);
    const idf = idfFor(df);
    const tailBytes = last - count + 1 + part - term;
    while (hasField(last)) {
      const posting = last + 1;
      last = longFieldEnd(posting);
      const id = parse(posting, last, true);
      const ofDocument = measures + slot * MEASURE_BYTES;
      addSquare(ofDocument, tfWeight(tf, documentLength) * idf);
      if (!getsEntry(df, idf)) continue;
      const byteCount = load<f64>(ofDocument, 16);
      if (byteCount === 0) meet(slot, id, last, f64(documentLength));
      store<f64>(ofDocument, byteCount + f64(tfBytes(posting) + tailBytes), 16);
    }
    line = lineEnd(last) + 1;
  }
}

/** Writes `TAB tf,df:term` for each posting of these documents. `measure` has checked the lines. */
export function gather(start: usize, end: usize, firstSlot: u32, slotCount: u32): void {
  for (let line = start; line < end; ) {
    const term = nextField(line);
    const part = nextField(term);
    const count = nextField(part);
    const countEnd = fieldEnd(count);
    const df = countIn(count, countEnd);
    const hasEntries = getsEntry(df, idfFor(df));
    let last = countEnd;
    while (hasEntries && hasField(last)) {
      const posting = last + 1;
      last = longFieldEnd(posting);
      const document = slotAt(posting + tfBytes(posting));
      if (document - firstSlot >= slotCount) continue;
      const cursor = cursors + (document << 2);
      let at = copy(put(load<u32>(cursor), TAB), posting, tfBytes(posting));
      at = copy(put(copy(at, count, countEnd - count), COLON), term, part - term - 1);
      if (at > gathered + gatheredCapacity) {
        takeGathered(at);
        at = gathered;
      }
      store<u32>(cursor, at);
    }
    line = lineEnd(last) + 1;
  }
}
