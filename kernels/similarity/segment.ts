// A segment: as many documents as fit in memory, in input order. It holds their exact vectors, and an index of rough
// weights by term.
import { COUNT, clearNames, ENTRY_BYTES, entries, entriesEnd, nameOf, VALUE } from '../common/names';
import { compare, TAB } from '../common/vectors';
import { idfFor, tfWeight } from '../postings/weights';
import { entryDf, prepareEntries, readEntry, term, tf } from './entries';

/** The vectors, one after another. A component is a term's number and its weight as a double. */
declare const components: usize;
/** For each document: where in `components` it ends. The first word is 0. */
declare const vectorEnds: usize;
declare const termIdfs: usize;
/** A term's entry has the address of its list or column here as its VALUE, and its count of documents as its COUNT. */
declare const index: usize;
/** By the hash of a vector: the latest document with such a hash, and how many copies of it are held. */
declare const copies: usize;
declare const copySlotCount: u32;
/** It must have room for a posting for each component, and one more for each term. */
declare const indexCapacity: usize;

export const COMPONENT_BYTES: usize = 12;
/** In a term's list, a document and its weight as a float. The list ends in a document that is above all. */
export const POSTING_BYTES: usize = 8;
/** Columns and scores are handled for this many documents at once. */
export const STRIDE: u32 = 16;

/** For terms up to this rare, it is quicker to add a weight for all documents, eight at a time, than to read a list. */
const BEST_COLUMN_RARITY = 16;

export let documentCount: u32 = 0;
let usedBytes: usize = 0;
/** A term that one in so many documents holds gets a column. */
let columnRarity: u32 = 0;
let vectorHash: u64 = 0;

export function componentCount(): u32 {
  return u32(usedBytes / COMPONENT_BYTES);
}

export function vectorStart(document: u32): usize {
  return components + load<u32>(vectorEnds + (document << 2));
}

export function numberOf(name: usize): u32 {
  return u32((name - entries) / ENTRY_BYTES);
}

export function idfOfTerm(name: usize): f64 {
  return load<f64>(termIdfs + (numberOf(name) << 3));
}

export function paddedCount(): u32 {
  return (documentCount + STRIDE - 1) & ~(STRIDE - 1);
}

export function hasColumn(name: usize): bool {
  return load<u32>(name, COUNT) * columnRarity >= paddedCount();
}

/** Adds entries to the open document. */
export function addEntries(start: usize, documentLength: f64, norm: f64): void {
  prepareEntries(start);
  for (let end = start; load<u8>(end) === TAB; usedBytes += COMPONENT_BYTES) {
    end = readEntry(end);
    const unused = entriesEnd;
    const name = nameOf(term, i32(end - term));
    if (name === unused) store<f64>(termIdfs + (numberOf(name) << 3), idfFor(entryDf()));
    const weight = (tfWeight(tf, u64(documentLength)) * idfOfTerm(name)) / norm;
    store<u32>(components + usedBytes, numberOf(name));
    store<f64>(components + usedBytes, weight, 4);
    vectorHash = (vectorHash + reinterpret<u64>(weight) + name) * 0x9e3779b97f4a7c15;
  }
}

/** How many copies of the open document are held, counting itself. Some may be missed. */
function countCopies(): u32 {
  const slot = copies + ((u32(vectorHash >> 40) % copySlotCount) << 3);
  const original = vectorStart(load<u32>(slot));
  const open = vectorStart(documentCount);
  const originalBytes = i32(vectorStart(load<u32>(slot) + 1) - original);
  const isCopy =
    load<u32>(slot, 4) > 0 && compare(original, originalBytes, open, i32(components + usedBytes - open)) === 0;
  if (!isCopy) store<u64>(slot, documentCount);
  store<u32>(slot, load<u32>(slot, 4) + 1, 4);
  return load<u32>(slot, 4);
}

/** Returns whether the document is kept. With `mostCopies` of 0, it is not compared with the others. */
export function endDocument(mostCopies: u32): bool {
  const isKept = mostCopies === 0 || countCopies() <= mostCopies;
  if (isKept) store<u32>(vectorEnds + (++documentCount << 2), usedBytes);
  else usedBytes = vectorStart(documentCount) - components;
  vectorHash = 0;
  return isKept;
}

function nameIn(component: usize): usize {
  return entries + load<u32>(component) * ENTRY_BYTES;
}

function indexBytes(): u64 {
  let total: u64 = 0;
  for (let name = entries + ENTRY_BYTES; name < entriesEnd; name += ENTRY_BYTES)
    total += hasColumn(name) ? paddedCount() << 1 : (load<u32>(name, COUNT) + 1) * POSTING_BYTES;
  return total;
}

/** Leaves the VALUE of a term with a list at the list's end. */
function layOutIndex(): void {
  let at = index;
  for (let name = entries + ENTRY_BYTES; name < entriesEnd; name += ENTRY_BYTES) {
    if (hasColumn(name)) {
      store<u32>(name, at, VALUE);
      memory.fill(at, 0, paddedCount() << 1);
      at += paddedCount() << 1;
    } else {
      at += load<u32>(name, COUNT) * POSTING_BYTES;
      store<u32>(name, at, VALUE);
      store<u32>(at, u32.MAX_VALUE);
      at += POSTING_BYTES;
    }
  }
}

/** A column has the upper half of a float for each document. Of eight, the first four are the low halves of a vector. */
function placeInColumn(document: u32): usize {
  return ((document & ~7) << 1) + ((document & 3) << 2) + ((document & 4) >> 1);
}

export function buildIndex(): void {
  for (let component = components; component < components + usedBytes; component += COMPONENT_BYTES)
    store<u32>(nameIn(component), load<u32>(nameIn(component), COUNT) + 1, COUNT);
  columnRarity = BEST_COLUMN_RARITY;
  while (indexBytes() > indexCapacity) columnRarity >>= 1;
  layOutIndex();
  for (let document = documentCount - 1; i32(document) >= 0; document--) {
    const end = vectorStart(document + 1);
    for (let component = vectorStart(document); component < end; component += COMPONENT_BYTES) {
      const name = nameIn(component);
      const weight = f32(load<f64>(component, 4));
      if (hasColumn(name)) {
        store<u16>(load<u32>(name, VALUE) + placeInColumn(document), reinterpret<u32>(weight) >> 16);
        continue;
      }
      const posting = load<u32>(name, VALUE) - POSTING_BYTES;
      store<u32>(name, posting, VALUE);
      store<u32>(posting, document);
      store<f32>(posting, weight, 4);
    }
  }
}

export function clearSegment(): void {
  clearNames();
  memory.fill(copies, 0, copySlotCount << 3);
  documentCount = 0;
  usedBytes = 0;
}
