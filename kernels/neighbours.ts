// A document's neighbours in a segment. Rough scores find the candidates, and each of those then gets its exact cosine.
// Its products are added in term order, so it depends neither on the segment nor on which of the two is the query.
import { admit, clearBest, isAmongBest, threshold } from './common/best';
import {
  addCandidate,
  CANDIDATE_BYTES,
  candidates,
  candidatesEnd,
  findCandidates,
  floor,
} from './similarity/candidates';
import { clearQuery, queryWeights } from './similarity/query';
import { COMPONENT_BYTES, documentCount, vectorStart } from './similarity/segment';
import { roundingError, withoutNoise } from './similarity/sums';

export { fetched, heapBytes, nameCount } from './common/names';
export { addToQuery } from './similarity/query';
export { addEntries, buildIndex, clearSegment, componentCount, endDocument } from './similarity/segment';

/**
 * What a query takes from one segment to the next, as four doubles: the least cosine of a neighbour, and for a document
 * that the segments share, the sum of the products so far, its error, and their count.
 */
declare const carried: usize;
declare const mostNeighbours: u32;

/** Heaps, beside that of the rough scores. */
const EXACT = 1;
const EARLIEST = 2;

/** What `addProducts` has found. */
let sum: f64 = 0;
let error: f64 = 0;
let sharedCount: u32 = 0;

function addProducts(document: u32, isContinued: bool): void {
  let total = isContinued ? load<f64>(carried, 8) : 0;
  let lost = isContinued ? load<f64>(carried, 16) : 0;
  let count = isContinued ? u32(load<f64>(carried, 24)) : 0;
  const end = vectorStart(document + 1);
  for (let component = vectorStart(document); component < end; component += COMPONENT_BYTES) {
    const product = load<f64>(queryWeights + (load<u32>(component) << 3)) * load<f64>(component, 4);
    lost += roundingError(total, product);
    total += product;
    count += u32(product > 0);
  }
  sum = total;
  error = lost;
  sharedCount = count;
}

function keep(at: usize, document: u32, count: u32, cosine: f64): usize {
  store<u32>(at, document);
  store<u32>(at, count, 4);
  store<f64>(at, cosine, 8);
  return at + CANDIDATE_BYTES;
}

/** Turns the candidates into neighbours, and returns where those end. */
function scoreExactly(continued: u32, open: u32): usize {
  let kept = candidates;
  for (let candidate = candidates; candidate < candidatesEnd; candidate += CANDIDATE_BYTES) {
    const document = load<u32>(candidate);
    const most = load<f64>(candidate, 8);
    // The index has only a part of a continued document, so its bound is void. It is here once more, without one.
    if (most < floor || document === open || (document === continued && most !== Infinity)) continue;
    addProducts(document, document === continued);
    if (!(sum > 0)) continue;
    const cosine = withoutNoise(sum + error);
    if (cosine >= floor) kept = keep(kept, document, sharedCount, cosine);
  }
  return kept;
}

/** Orders all who are sure of a place first, and then those who tie for the last, by input order. */
function claimOf(neighbour: usize, lowest: f64): f64 {
  const cosine = load<f64>(neighbour, 8);
  return cosine > lowest ? 1 : cosine === lowest ? -f64(load<u32>(neighbour)) : -Infinity;
}

function keepBest(end: usize): usize {
  for (let at = candidates; at < end; at += CANDIDATE_BYTES) admit(EXACT, load<f64>(at, 8));
  const lowest = threshold(EXACT);
  store<f64>(carried, lowest);
  for (let at = candidates; at < end; at += CANDIDATE_BYTES) admit(EARLIEST, claimOf(at, lowest));
  let kept = candidates;
  for (let at = candidates; at < end; at += CANDIDATE_BYTES) {
    if (isAmongBest(EARLIEST, claimOf(at, lowest)))
      kept = keep(kept, load<u32>(at), load<u32>(at, 4), load<f64>(at, 8));
  }
  return kept;
}

/**
 * Ends the query. Lists its neighbours in `candidates`, each as a document, a count of shared terms and a cosine, and
 * returns where they end. The arguments are documents, or -1: the query itself, one that began in an earlier segment,
 * and one that goes on in the next.
 */
export function findNeighbours(self: u32, continued: u32, open: u32): usize {
  const ranks = mostNeighbours < documentCount;
  findCandidates(self, load<f64>(carried), ranks);
  if (i32(continued) >= 0 && continued !== self) addCandidate(continued, Infinity);
  let end = scoreExactly(continued, open);
  if (ranks && (end - candidates) / CANDIDATE_BYTES >= mostNeighbours) end = keepBest(end);
  if (i32(open) >= 0) {
    addProducts(open, open === continued);
    store<f64>(carried, sum, 8);
    store<f64>(carried, error, 16);
    store<f64>(carried, f64(sharedCount), 24);
  }
  clearBest();
  clearQuery();
  return end;
}
