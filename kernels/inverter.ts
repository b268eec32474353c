// Takes in the terms of consecutive documents, and writes them out by term, as postings lines.

import { writeCount } from './common/counts';
import { writeSmall, writeWhole } from './common/digits';
import { COUNT, ENTRY_BYTES, entries, entriesEnd, nameAt, nameLength, nameText } from './common/names';
import { endLine, flush, outputEnd, setOutputEnd } from './common/output';
import { fetchTexts, ITEM_BYTES, items, lengthOf, setItem, sortItems, textOf } from './common/radix-sort';
import { writeRisingKey } from './common/sortable';
import { copy, put, TAB } from './common/vectors';
import { COLON, COMMA, writeSlot } from './postings/format';
import { documentEnds, terms } from './scanner';

export { fetchedText } from './common/radix-sort';
export { clearNames, fetched, heapBytes, learn, listTerms, nameCount, scan } from './scanner';

/** For each term, a word: its count of documents in the block. Its COUNT is that in the open document. */
declare const dfs: usize;
/** The open document's terms, each once. */
declare const distinct: usize;
/** Pairs of a term's place in `dfs` and tf, document after document. */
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
declare const sortsTerms: bool;

const LINE_BYTES: u32 = 32 << 10;
/** The items whose terms are brought into the cache at once. */
const FETCHED_BYTES: usize = 64 * ITEM_BYTES;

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

function dfOf(term: usize): usize {
  return dfs + ((term - entries) >> 3);
}

function tally(start: usize, end: usize): void {
  let last = distinctEnd;
  for (let at = start; at < end; at += 4) {
    const term = load<u32>(at);
    const seen = load<u32>(term, COUNT);
    store<u32>(term, seen + 1, COUNT);
    // Keeps the term only if it is new, without a branch that would be mispredicted half of the time.
    store<u32>(last, term);
    last += usize(seen === 0) << 2;
  }
  distinctEnd = last;
  openLength += u64((end - start) >> 2);
}

function closeDocument(id: usize, idEnd: usize): void {
  let posting = postingsEnd;
  store<u32>(documents + (documentCount << 3), labelsEnd);
  store<u32>(documents + (documentCount << 3), posting, 4);
  for (let at = distinct, end = distinctEnd; at < end; at += 4, posting += 8) {
    const term = load<u32>(at);
    const df = dfOf(term);
    store<u32>(posting, df);
    store<u32>(posting, load<u32>(term, COUNT), 4);
    store<u32>(term, 0, COUNT);
    store<u32>(df, load<u32>(df) + 1);
  }
  let label = labelsEnd;
  if (hasFullPostings) label = writeWhole(writeSlot(put(label, COMMA), documentCount), openLength);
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
  for (let place = distinct; place < distinctEnd; place += 4) {
    const term = load<u32>(place);
    at = writeCount(at, term, load<u32>(term, COUNT));
    store<u32>(term, 0, COUNT);
  }
  distinctEnd = distinct;
  if (isWhole) openLength = 0;
  setOutputEnd(at);
  flush();
}

/** Gives each of the block's terms an item, and returns where they end. */
function listBlockTerms(): usize {
  let item = items;
  for (let term = entries; term < entriesEnd; term += ENTRY_BYTES) {
    store<u32>(item, term);
    item += usize(load<u32>(dfOf(term)) > 0) * ITEM_BYTES;
  }
  for (let at = items; at < item; at += ITEM_BYTES) setItem(at, nameText(load<u32>(at)), nameLength(load<u32>(at)));
  return item;
}

function dfPlace(item: usize): usize {
  return dfOf(nameAt(textOf(item), lengthOf(item)));
}

/** Leaves each item with its count of documents, and turns each df into the place of the term's first posting. */
function placeTerms(itemsEnd: usize): void {
  for (let item = items, start = byTerm; item < itemsEnd; item += ITEM_BYTES) {
    const count = load<u32>(dfPlace(item));
    store<u32>(item, count);
    store<u32>(dfPlace(item), start);
    start += count << 3;
  }
}

/** A step of a counting sort, which keeps each term's documents in input order. */
function placePostings(document: usize): void {
  for (let from = load<u32>(document, 4), end = load<u32>(document, 12); from < end; from += 8) {
    const place = load<u32>(from);
    const to = load<u32>(place);
    store<u64>(to, u64(document) | (u64(load<u32>(from, 4)) << 32));
    store<u32>(place, to + 8);
  }
}

/** @inline */
function writePostings(start: usize, first: usize, end: usize): usize {
  let at = start;
  for (let posting = first; posting < end; posting += 8) {
    const document = load<u32>(posting);
    const label = load<u32>(document);
    at = copy(writeSmall(put(at, TAB), load<u32>(posting, 4)), label, load<u32>(document, 8) - label);
  }
  return at;
}

/** Writes the postings of all closed documents, and empties the block. */
export function writeBlock(keyLength: u32, longestIdBytes: u32): void {
  store<u32>(documents + (documentCount << 3), labelsEnd);
  store<u32>(documents + (documentCount << 3), postingsEnd, 4);
  const itemsEnd = listBlockTerms();
  if (sortsTerms) sortItems(items, itemsEnd);
  placeTerms(itemsEnd);
  for (let slot: u32 = 0; hasPostings && slot < documentCount; slot++) placePostings(documents + (slot << 3));
  memory.fill(dfs, 0, dfOf(entriesEnd) - dfs);
  const perLine = hasPostings ? 1 + LINE_BYTES / (longestIdBytes + 16) : u32.MAX_VALUE;
  let at = outputEnd();
  for (let item = items, posting = byTerm; item < itemsEnd; item += ITEM_BYTES) {
    if (sortsTerms && (item - items) % FETCHED_BYTES === 0) fetchTexts(item, min(itemsEnd, item + FETCHED_BYTES));
    for (let left = load<u32>(item), part: u32 = 0; left > 0; part++) {
      const count = min(left, perLine);
      at = put(copy(put(copy(at, textOf(item), lengthOf(item)), TAB), blockKey, keyLength), TAB);
      at = writeSmall(put(writeRisingKey(at, part), TAB), count);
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
