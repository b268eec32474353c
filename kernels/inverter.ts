// Takes in the terms of consecutive documents, and writes them out by term, as postings lines.
import { writeSmall, writeWhole } from './common/digits';
import { nameAt, nameLength, namesEnd, nameText, writeName } from './common/names';
import { endLine, flush, outputEnd, setOutputEnd } from './common/output';
import { ITEM_BYTES, items, lengthOf, setItem, sortItems, textOf } from './common/radix-sort';
import { writeRisingKey } from './common/sortable';
import { copy, put, TAB } from './common/vectors';
import { COLON, COMMA } from './postings/format';
import { documentEnds, terms } from './scanner';

export { clearNames, heapBytes, learn, listTerms, namesEnd, scan } from './scanner';

/** For each term: its count in the open document, and its count of documents in the block. */
declare const tallies: usize;
/** The open document's terms, each once. */
declare const distinct: usize;
/** Pairs of term and tf, document after document. */
declare const byDocument: usize;
/** Pairs of the document's place in `documents` and tf, term after term. */
declare const byTerm: usize;
/** For each document and one more: where its label starts, and where its postings start. */
declare const documents: usize;
/** What follows the tf in each posting of a document. */
declare const labels: usize;
/** The ids of the documents that end in the slice, and where each ends. */
declare const ids: usize;
declare const idEnds: usize;
declare const blockKey: usize;
declare const hasPostings: bool;
declare const hasFullPostings: bool;

const LINE_BYTES: u32 = 32 << 10;

let distinctEnd = distinct;
let openLength: u64 = 0;
let documentCount: u32 = 0;
let postingsEnd = byDocument;
let labelsEnd = labels;

/** Words in the open document so far. */
export function wordsInDocument(): f64 {
  return f64(openLength);
}

export function postingCount(): u32 {
  return u32(postingsEnd - byDocument) >> 3;
}

export function labelBytes(): usize {
  return labelsEnd - labels;
}

function tally(start: usize, end: usize): void {
  const table = tallies;
  let last = distinctEnd;
  for (let at = start; at < end; at += 4) {
    const term = load<u32>(at);
    const seen = load<u32>(table + (term << 3));
    store<u32>(table + (term << 3), seen + 1);
    // Keeps the term only if it is new, without a branch that would be mispredicted half of the time.
    store<u32>(last, term);
    last += usize(seen === 0) << 2;
  }
  distinctEnd = last;
  openLength += u64((end - start) >> 2);
}

function closeDocument(id: usize, idEnd: usize): void {
  const table = tallies;
  let posting = postingsEnd;
  store<u32>(documents + (documentCount << 3), labelsEnd);
  store<u32>(documents + (documentCount << 3), posting, 4);
  for (let at = distinct, end = distinctEnd; at < end; at += 4, posting += 8) {
    const term = load<u32>(at);
    const counts = load<u64>(table + (term << 3));
    store<u64>(posting, u64(term) | (counts << 32));
    store<u64>(table + (term << 3), ((counts >> 32) + 1) << 32);
  }
  let label = labelsEnd;
  if (hasFullPostings) label = writeWhole(put(writeWhole(put(label, COMMA), openLength), COMMA), documentCount);
  labelsEnd = copy(put(label, COLON), id, idEnd - id);
  postingsEnd = posting;
  distinctEnd = distinct;
  openLength = 0;
  documentCount++;
}

export function invert(end: usize, endedCount: u32): void {
  let start = terms;
  let id = ids;
  for (let place: usize = 0; place < endedCount << 2; place += 4) {
    tally(start, load<u32>(documentEnds + place));
    closeDocument(id, load<u32>(idEnds + place));
    start = load<u32>(documentEnds + place);
    id = load<u32>(idEnds + place);
  }
  tally(start, end);
}

/** Writes `term TAB count` for the open document and forgets its terms. With `isWhole`, it also ends. */
export function setDocumentAside(isWhole: bool): void {
  let at = outputEnd();
  for (let term = distinct; term < distinctEnd; term += 4) {
    const count = tallies + (load<u32>(term) << 3);
    at = endLine(writeWhole(put(writeName(at, load<u32>(term)), TAB), load<u32>(count)));
    store<u32>(count, 0);
  }
  distinctEnd = distinct;
  if (isWhole) openLength = 0;
  setOutputEnd(at);
  flush();
}

/** Gives each of the block's terms an item, and returns where they end. */
function listBlockTerms(): usize {
  let item = items;
  for (let term: u32 = 1, end = namesEnd(); term < end; term++) {
    store<u32>(item, term);
    item += usize(load<u32>(tallies + (term << 3), 4) > 0) * ITEM_BYTES;
  }
  for (let at = items; at < item; at += ITEM_BYTES) setItem(at, nameText(load<u32>(at)), nameLength(load<u32>(at)));
  return item;
}

function dfPlace(item: usize): usize {
  return tallies + (nameAt(textOf(item), lengthOf(item)) << 3) + 4;
}

/** A counting sort, which keeps each term's documents in input order. Each item is left with its count of them. */
function sortPostings(itemsEnd: usize): void {
  for (let item = items, start = byTerm; item < itemsEnd; item += ITEM_BYTES) {
    const count = load<u32>(dfPlace(item));
    store<u32>(item, count);
    store<u32>(dfPlace(item), start);
    start += count << 3;
  }
  const table = tallies;
  for (let document = documents; hasPostings && document < documents + (documentCount << 3); document += 8) {
    for (let from = load<u32>(document, 4), end = load<u32>(document, 12); from < end; from += 8) {
      const place = table + (load<u32>(from) << 3);
      const to = load<u32>(place, 4);
      store<u64>(to, u64(document) | (u64(load<u32>(from, 4)) << 32));
      store<u32>(place, to + 8, 4);
    }
  }
  for (let item = items; item < itemsEnd; item += ITEM_BYTES) store<u32>(dfPlace(item), 0);
}

function writePostings(start: usize, first: usize, end: usize): usize {
  let at = start;
  for (let posting = first; posting < end; posting += 8) {
    const document = load<u32>(posting);
    const label = load<u32>(document);
    at = copy(writeSmall(put(at, TAB), load<u32>(posting, 4)), label, load<u32>(document, 8) - label);
  }
  return at;
}

/** Writes the postings of all closed documents, and empties the block. Full postings come in term order. */
export function writeBlock(keyLength: u32, longestIdBytes: u32): void {
  store<u32>(documents + (documentCount << 3), labelsEnd);
  store<u32>(documents + (documentCount << 3), postingsEnd, 4);
  const itemsEnd = listBlockTerms();
  if (hasFullPostings) sortItems(items, itemsEnd);
  sortPostings(itemsEnd);
  const perLine = hasPostings ? 1 + LINE_BYTES / (longestIdBytes + 16) : u32.MAX_VALUE;
  let at = outputEnd();
  for (let item = items, posting = byTerm; item < itemsEnd; item += ITEM_BYTES) {
    for (let left = load<u32>(item), part: u32 = 0; left > 0; part++) {
      const count = min(left, perLine);
      at = put(copy(put(copy(at, textOf(item), lengthOf(item)), TAB), blockKey, keyLength), TAB);
      at = writeWhole(put(writeRisingKey(at, part), TAB), count);
      at = endLine(hasPostings ? writePostings(at, posting, posting + (count << 3)) : at);
      posting += count << 3;
      left -= count;
    }
  }
  setOutputEnd(at);
  flush();
  documentCount = 0;
  postingsEnd = byDocument;
  labelsEnd = labels;
}
