// Takes in the words of consecutive documents, and writes where each occurs: a document and a position, again and again.
import { COUNT, ENTRY_BYTES, entries, entriesEnd, nameText, writeName } from './common/names';
import { endLine, flush, outputEnd, setOutputEnd } from './common/output';
import { writeRisingKey } from './common/sortable';
import { copy, put, SPACE, TAB } from './common/vectors';
import { writeTextNumber } from './index/numbers';
import { documentEnds, terms } from './scanner';

export { clearNames, fetched, heapBytes, learn, listTerms, nameCount, scan } from './scanner';

/** For each name, a word: how often it occurs in the block, and later where its next occurrence goes. */
declare const counts: usize;
/** The block's words in order, as places in `counts`. */
declare const words: usize;
/** For each document that has ended in the block, where its words end. */
declare const wordEnds: usize;
/** For the same, how many of all its words are terms. */
declare const lengths: usize;
/** Pairs of a document and a position, name after name. */
declare const occurrences: usize;
/** What each line has before its name, and then what it has after it. */
declare const affixes: usize;
/** Whether there are names that are no terms. They start with a space. */
declare const dropsWords: bool;

const MOST_IN_LINE: u32 = 4096;

let wordsEnd = words;
let endedCount: u32 = 0;
let openLength: u32 = 0;
/** The position of the block's first word, whose document may have begun in an earlier block. */
let firstPosition: u32 = 0;

export function wordCount(): u32 {
  return u32(wordsEnd - words) >> 2;
}

/** Of the open document, in earlier blocks. */
export function wordsWritten(): f64 {
  return f64(firstPosition);
}

function countOf(name: usize): usize {
  return counts + ((name - entries) >> 3);
}

function tally(start: usize, end: usize): void {
  let word = wordsEnd;
  for (let at = start; at < end; at += 4, word += 4) {
    const count = countOf(load<u32>(at));
    store<u32>(count, load<u32>(count) + 1);
    store<u32>(word, count);
  }
  wordsEnd = word;
  let length = u32(end - start) >> 2;
  if (dropsWords) for (let at = start; at < end; at += 4) length -= u32(load<u8>(nameText(load<u32>(at))) === SPACE);
  openLength += length;
}

export function take(end: usize, endedInSlice: u32): void {
  let start = terms;
  for (let place = documentEnds; place < documentEnds + (endedInSlice << 2); place += 4, endedCount++) {
    tally(start, load<u32>(place));
    store<u32>(wordEnds + (endedCount << 2), wordsEnd);
    store<u32>(lengths + (endedCount << 2), openLength);
    openLength = 0;
    start = load<u32>(place);
  }
  tally(start, end);
}

/** Leaves each count in its name's entry. */
function makeRoom(): void {
  for (let name = entries, start = occurrences; name < entriesEnd; name += ENTRY_BYTES) {
    const count = load<u32>(countOf(name));
    store<u32>(name, count, COUNT);
    store<u32>(countOf(name), start);
    start += count << 3;
  }
}

/** A step of a counting sort. */
function placeWords(start: usize, end: usize, document: u32, position: u32): void {
  let occurrence = u64(document) | (u64(position) << 32);
  for (let word = start; word < end; word += 4, occurrence += u64(1) << 32) {
    const next = load<u32>(word);
    const to = load<u32>(next);
    store<u64>(to, occurrence);
    store<u32>(next, to + 8);
  }
}

/** A document is written as its distance from the one before it in the line, from 0 at first. */
function writeOccurrences(start: usize, first: usize, end: usize): usize {
  let at = start;
  let last: u32 = 0;
  for (let occurrence = first; occurrence < end; occurrence += 8) {
    const document = load<u32>(occurrence);
    at = writeTextNumber(writeTextNumber(at, document - last), load<u32>(occurrence, 4));
    last = document;
  }
  return at;
}

function writeLines(name: usize, first: usize, beforeBytes: usize, afterBytes: usize): usize {
  const end = first + (load<u32>(name, COUNT) << 3);
  for (let from = first, part: u32 = 0; from < end; from += MOST_IN_LINE << 3, part++) {
    let at = copy(writeName(copy(outputEnd(), affixes, beforeBytes), name), affixes + beforeBytes, afterBytes);
    if (part > 0) at = writeRisingKey(at, part);
    setOutputEnd(endLine(writeOccurrences(put(at, TAB), from, min(end, from + (MOST_IN_LINE << 3)))));
  }
  return end;
}

/** Writes all the words that have been taken, of the open document too. Returns how many documents have ended. */
export function writeBlock(firstDocument: u32, beforeBytes: usize, afterBytes: usize): u32 {
  const ended = endedCount;
  makeRoom();
  let start = words;
  for (let place: u32 = 0; place < ended; place++) {
    const end = load<u32>(wordEnds + (place << 2));
    placeWords(start, end, firstDocument + place, firstPosition);
    firstPosition = 0;
    start = end;
  }
  placeWords(start, wordsEnd, firstDocument + ended, firstPosition);
  firstPosition += u32(wordsEnd - start) >> 2;
  for (let name = entries, first = occurrences; name < entriesEnd; name += ENTRY_BYTES) {
    first = writeLines(name, first, beforeBytes, afterBytes);
  }
  flush();
  memory.fill(counts, 0, countOf(entriesEnd) - counts);
  wordsEnd = words;
  endedCount = 0;
  return ended;
}
