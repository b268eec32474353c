// Finds the documents that may be among a query's neighbours, from rough scores whose error is bounded.
import { admit, threshold } from '../common/best';
import {
  columnProbes,
  columnsEnd,
  listProbes,
  listsEnd,
  PROBE_BYTES,
  postingCount,
  skipCommonTerms,
  termCount,
} from './query';
import { documentCount, POSTING_BYTES, paddedCount, STRIDE } from './segment';

/** A float for each document of the current tile. All are 0 between tiles. */
declare const scores: usize;
/** Each is a document, a word for the caller, and a double that its cosine cannot exceed. */
export declare const candidates: usize;
/** So many scores stay in the processor's first cache. */
declare const tileSize: u32;

export const CANDIDATE_BYTES: usize = 16;
/** The heap of what the cosines are at least. */
const ROUGH = 0;

/** A column's weights have eight significant bits, and each addition of floats may lose one more of 24. */
const COLUMN_ERROR = 1.0 / 127;
const ERROR_PER_TERM = 1.0 / f64(1 << 23);
/** With fewer postings than one for so many documents, it is quicker to visit their scores than to scan all. */
const SPARSE_RARITY = 8;

/** It lies in memory, since V8 builds a constant vector anew at each use. */
const HIGH_HALF = memory.data<u32>([0xffff0000]);

export let candidatesEnd = candidates;
/** No neighbour has a lower cosine. */
export let floor: f64 = 0;
let self: u32 = 0;
let isRanking: bool = false;
let errorFactor: f64 = 1;
let skippedNorm: f64 = 0;

/** The least rough score of a candidate. */
function bar(): f32 {
  return f32(max(floor / errorFactor - skippedNorm, 0) / errorFactor) || f32.MIN_NORMAL_VALUE;
}

export function addCandidate(document: u32, most: f64): void {
  store<u32>(candidatesEnd, document);
  store<f64>(candidatesEnd, most, 8);
  candidatesEnd += CANDIDATE_BYTES;
}

function consider(document: u32, score: f32): void {
  if (document === self) return;
  addCandidate(document, (score * errorFactor + skippedNorm) * errorFactor);
  if (!isRanking) return;
  admit(ROUGH, score / errorFactor);
  floor = max(floor, threshold(ROUGH));
}

/** Adds the postings of the documents below `end`. With `advances`, the probes move past them. @inline */
function addLists(first: u32, end: u32, advances: bool): void {
  const base = scores - (first << 2);
  for (let probe = listProbes; probe < listsEnd; probe += PROBE_BYTES) {
    const weight = load<f32>(probe, 4);
    let posting: usize = load<u32>(probe);
    for (let document = load<u32>(posting); document < end; document = load<u32>(posting)) {
      const score = base + (document << 2);
      store<f32>(score, load<f32>(score) + weight * load<f32>(posting, 4));
      posting += POSTING_BYTES;
    }
    if (advances) store<u32>(probe, posting);
  }
}

/** Adds two columns, and halves the traffic to the scores by that. */
function addTwoColumns(a: usize, aWeight: f32, b: usize, bWeight: f32, count: u32): void {
  const aWeights = f32x4.splat(aWeight);
  const bWeights = f32x4.splat(bWeight);
  const highHalves = v128.load32_splat(HIGH_HALF);
  for (let done: usize = 0; done < count << 1; done += 16) {
    const ofA = v128.load(a + done);
    const ofB = v128.load(b + done);
    const low = f32x4.add(f32x4.mul(i32x4.shl(ofA, 16), aWeights), f32x4.mul(i32x4.shl(ofB, 16), bWeights));
    const high = f32x4.add(
      f32x4.mul(v128.and(ofA, highHalves), aWeights),
      f32x4.mul(v128.and(ofB, highHalves), bWeights),
    );
    const at = scores + (done << 1);
    v128.store(at, f32x4.add(v128.load(at), low));
    v128.store(at, f32x4.add(v128.load(at, 16), high), 16);
  }
}

function addColumns(first: u32, count: u32): void {
  for (let a = columnProbes; a < columnsEnd; a += 2 * PROBE_BYTES) {
    const isLast = a + PROBE_BYTES === columnsEnd;
    const b = isLast ? a : a + PROBE_BYTES;
    const offset = first << 1;
    addTwoColumns(load<u32>(a) + offset, load<f32>(a, 4), load<u32>(b) + offset, isLast ? 0 : load<f32>(b, 4), count);
  }
}

function scanTile(first: u32, count: u32): void {
  let least = bar();
  for (let done: u32 = 0; done < count; done += STRIDE) {
    const at = scores + (done << 2);
    // Floats of 0 or more order as whole numbers do.
    const highest = i32x4.max_s(
      i32x4.max_s(v128.load(at), v128.load(at, 16)),
      i32x4.max_s(v128.load(at, 32), v128.load(at, 48)),
    );
    if (!v128.any_true(f32x4.ge(highest, f32x4.splat(least)))) continue;
    for (let place: u32 = 0; place < STRIDE; place++) {
      const score = load<f32>(at + (place << 2));
      if (score >= least) consider(first + done + place, score);
    }
    least = bar();
  }
  memory.fill(scores, 0, count << 2);
}

/** Reads the lists again to find the scores that they have touched. */
function visitScores(first: u32): void {
  let least = bar();
  for (let probe = listProbes; probe < listsEnd; probe += PROBE_BYTES) {
    for (let posting: usize = load<u32>(probe); load<u32>(posting) < documentCount; posting += POSTING_BYTES) {
      const at = scores + ((load<u32>(posting) - first) << 2);
      const score = load<f32>(at);
      store<f32>(at, 0);
      if (score < least) continue;
      consider(load<u32>(posting), score);
      least = bar();
    }
  }
}

/** With `ranks`, the floor rises to what the best candidates so far are sure to reach, and more terms are skipped. */
export function findCandidates(ownNumber: u32, leastCosine: f64, ranks: bool): void {
  candidatesEnd = candidates;
  floor = leastCosine;
  self = ownNumber;
  isRanking = ranks;
  errorFactor = (1 + COLUMN_ERROR) * (1 + (termCount + 8) * ERROR_PER_TERM);
  for (let first: u32 = 0; first < documentCount; first += tileSize) {
    skippedNorm = skipCommonTerms(floor);
    if (columnsEnd === columnProbes && postingCount < documentCount / SPARSE_RARITY) {
      addLists(first, documentCount, false);
      visitScores(first);
      return;
    }
    const count = min(tileSize, paddedCount() - first);
    addLists(first, first + count, true);
    addColumns(first, count);
    scanTile(first, count);
  }
}
