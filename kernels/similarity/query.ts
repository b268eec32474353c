// The document whose neighbours are sought, as far as the segment has its terms.
import { COUNT, entries, findName, VALUE } from '../common/names';
import { TAB } from '../common/vectors';
import { tfWeight } from '../postings/weights';
import { prepareEntries, readEntry, term, tf } from './entries';
import { hasColumn, idfOfTerm, numberOf } from './segment';

/** A double for each term of the segment: its weight in the query, or 0. */
export declare const queryWeights: usize;
/** The numbers of the terms that have a weight. */
declare const queryTerms: usize;
/** The terms whose lists, and those whose columns, are read. Each is a probe. */
export declare const listProbes: usize;
export declare const columnProbes: usize;
/** The most that the terms which are left unread may add to a cosine, if it must reach this. */
declare function skippableNorm(threshold: f64): f64;

/** A probe is the address of a column or of a list's next posting, a weight as a float, and a count of documents. */
export const PROBE_BYTES: usize = 12;

/** A term's level is the count of binary digits in its count of documents. This has the squared weights by level. */
const LEVEL_SQUARES = memory.data(8 * 33, 8);

export let termCount: u32 = 0;
export let listsEnd = listProbes;
export let columnsEnd = columnProbes;
/** How long the lists are that are read. */
export let postingCount: u32 = 0;
/** The terms above this level are left unread. */
let topLevel: u32 = 0;
let skippedSquares: f64 = 0;

function levelOf(documentCount: u32): u32 {
  return 32 - clz(documentCount);
}

function addProbe(probe: usize, name: usize, weight: f64): usize {
  store<u32>(probe, load<u32>(name, VALUE));
  store<f32>(probe, f32(weight), 4);
  store<u32>(probe, load<u32>(name, COUNT), 8);
  return probe + PROBE_BYTES;
}

export function addToQuery(start: usize, documentLength: f64, norm: f64): void {
  prepareEntries(start);
  for (let end = start; load<u8>(end) === TAB; ) {
    end = readEntry(end);
    const name = findName(term, i32(end - term));
    const place = queryWeights + (numberOf(name) << 3);
    if (name === entries || load<f64>(place) !== 0) continue;
    const weight = (tfWeight(tf, u64(documentLength)) * idfOfTerm(name)) / norm;
    if (!(weight > 0)) continue;
    store<f64>(place, weight);
    store<u32>(queryTerms + (termCount++ << 2), numberOf(name));
    const level = levelOf(load<u32>(name, COUNT));
    topLevel = max(topLevel, level);
    store<f64>(LEVEL_SQUARES + (level << 3), load<f64>(LEVEL_SQUARES + (level << 3)) + weight * weight);
    if (hasColumn(name)) columnsEnd = addProbe(columnsEnd, name, weight);
    else {
      listsEnd = addProbe(listsEnd, name, weight);
      postingCount += load<u32>(name, COUNT);
    }
  }
}

/** Drops the probes above the top level, and returns where the others end. */
function dropSkipped(start: usize, end: usize): usize {
  let kept = start;
  for (let probe = start; probe < end; probe += PROBE_BYTES) {
    if (levelOf(load<u32>(probe, 8)) > topLevel) continue;
    store<u64>(kept, load<u64>(probe));
    store<u32>(kept, load<u32>(probe, 8), 8);
    kept += PROBE_BYTES;
  }
  return kept;
}

/**
 * Stops reading the commonest terms, as far as the threshold allows. Returns their norm in the query: since the other
 * vector has length 1, they cannot add more than that to a cosine.
 */
export function skipCommonTerms(threshold: f64): f64 {
  const allowed = skippableNorm(threshold);
  const before = topLevel;
  for (; topLevel > 0; topLevel--) {
    const squares = skippedSquares + load<f64>(LEVEL_SQUARES + (topLevel << 3));
    if (squares >= allowed * allowed) break;
    skippedSquares = squares;
  }
  if (topLevel < before) {
    columnsEnd = dropSkipped(columnProbes, columnsEnd);
    listsEnd = dropSkipped(listProbes, listsEnd);
    postingCount = 0;
    for (let probe = listProbes; probe < listsEnd; probe += PROBE_BYTES) postingCount += load<u32>(probe, 8);
  }
  return sqrt(skippedSquares);
}

export function clearQuery(): void {
  for (; termCount > 0; termCount--)
    store<f64>(queryWeights + (load<u32>(queryTerms + ((termCount - 1) << 2)) << 3), 0);
  memory.fill(LEVEL_SQUARES, 0, 8 * 33);
  listsEnd = listProbes;
  columnsEnd = columnProbes;
  postingCount = 0;
  topLevel = 0;
  skippedSquares = 0;
}
