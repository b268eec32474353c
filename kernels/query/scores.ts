// Adds up the scores of a window's candidates, a term at a time, and always in the same order of terms: rare ones first.
//
// Common terms have the longest lists and count least. Once the terms that are left could not lift a document into the
// top by themselves, they are only looked up for the candidates that are still in the running (MaxScore). What a term
// could add is judged by the maxima of its blocks in the window.
import { allocate, beside, create } from './arena';
import { blockFrom, countBefore, indexIn, scanTo, slotsOf, tfsOf } from './blocks';
import { Block, List } from './lists';
import { add, clear, has, isWalkCheaper, nextIn, sizeOf, spend, windowEnd, windowSize, windowStart } from './window';

declare const lengths: usize;
/** A set. */
declare const candidates: usize;
/** A double for each slot of the window. Only those of candidates mean anything. */
declare const sums: usize;
declare const squares: usize;
/** For the models in which a term's contribution does not depend on the document's length. */
declare function contributionOf(tf: i32, idf: f64): f64;

const REMEMBERED_TFS = 32;

@unmanaged
export class Term {
  idf: f64;
  times: f64;
  /** In this window: the most that it can add, and the most that all later terms can. */
  ceiling: f64;
  laterCeiling: f64;
  list: List;
  /** A double for each low tf, unless the model is BM25. 0 until it is known. */
  contributions: usize;
}

@unmanaged
export class Scorer {
  k1: f64;
  b: f64;
  averageLength: f64;
  terms: Term;
  termsEnd: Term;
  isBm25: bool;
  needsSquares: bool;
}

export function createScorer(termCount: i32, needsSquares: bool): Scorer {
  const scorer = create<Scorer>();
  scorer.terms = changetype<Term>(allocate(termCount * offsetof<Term>()));
  scorer.termsEnd = scorer.terms;
  scorer.needsSquares = needsSquares;
  return scorer;
}

export function useBm25(scorer: Scorer, k1: f64, b: f64, averageLength: f64): void {
  scorer.isBm25 = true;
  scorer.k1 = k1;
  scorer.b = b;
  scorer.averageLength = averageLength;
}

export function addTerm(scorer: Scorer, list: List, idf: f64, times: f64): Term {
  const term = scorer.termsEnd;
  scorer.termsEnd = beside(term, 1);
  term.list = list;
  term.idf = idf;
  term.times = times;
  if (!scorer.isBm25) {
    term.contributions = allocate(8 * REMEMBERED_TFS);
    memory.fill(term.contributions, 0, 8 * REMEMBERED_TFS);
  }
  return term;
}

function rememberedContribution(term: Term, tf: i32): f64 {
  if (tf >= REMEMBERED_TFS) return contributionOf(tf, term.idf);
  const at = term.contributions + 8 * tf;
  if (load<u64>(at) === 0) store<f64>(at, contributionOf(tf, term.idf));
  return load<f64>(at);
}

/** The order of the operations settles the last bit of every score. @inline */
function partOf(scorer: Scorer, term: Term, tf: i32, slot: i32): f64 {
  if (!scorer.isBm25) return term.times * rememberedContribution(term, tf);
  const length = f64(load<i32>(lengths + 4 * slot));
  const damping = scorer.k1 * (1 - scorer.b + (scorer.b * length) / scorer.averageLength);
  return term.times * ((term.idf * f64(tf)) / (f64(tf) + damping));
}

/** What the term adds to any one document. */
export function partIn(scorer: Scorer, term: Term, slot: i32): f64 {
  const block = blockFrom(term.list, slot);
  const index = indexIn(block, slot);
  return index < 0 ? 0 : partOf(scorer, term, load<i32>(tfsOf(block) + 4 * index), slot);
}

/** BM25 is idf / (1 + k1 · ((1 - b) / tf + b · (length / tf) / average length)). This is the least of the bracket. */
function leastDamping(scorer: Scorer, block: Block): f64 {
  return (1 - scorer.b) * block.leastInverseTf + (scorer.b / scorer.averageLength) * block.leastLengthByTf;
}

function ceilingAt(scorer: Scorer, term: Term, damping: f64): f64 {
  return scorer.isBm25 ? (term.times * term.idf) / (1 + scorer.k1 * damping) : Infinity;
}

function ceilingInWindow(scorer: Scorer, term: Term): f64 {
  let block = blockFrom(term.list, windowStart);
  if (block.first >= windowEnd) return 0;
  let least = leastDamping(scorer, block);
  for (block = beside(block, 1); block.first < windowEnd; block = beside(block, 1)) {
    const damping = leastDamping(scorer, block);
    if (damping < least) least = damping;
  }
  return ceilingAt(scorer, term, least);
}

/** Must come first in each window. Returns the most that any sum in it can be. */
export function setCeilings(scorer: Scorer): f64 {
  let total: f64 = 0;
  for (let term = scorer.termsEnd; term !== scorer.terms; ) {
    term = beside(term, -1);
    term.laterCeiling = total;
    term.ceiling = ceilingInWindow(scorer, term);
    total += term.ceiling;
    spend(16);
  }
  return total;
}

export function sumAt(offset: i32): f64 {
  return load<f64>(sums + 8 * offset);
}

export function squaresAt(offset: i32): f64 {
  return load<f64>(squares + 8 * offset);
}

/** @inline */
function addPosting(scorer: Scorer, term: Term, tf: i32, offset: i32, isFirst: bool): void {
  // A mask, because a branch on whether a slot has a sum yet is hard to predict.
  const kept = u64(isFirst) - 1;
  const sum = reinterpret<f64>(load<u64>(sums + 8 * offset) & kept);
  store<f64>(sums + 8 * offset, sum + partOf(scorer, term, tf, windowStart + offset));
  if (!scorer.needsSquares) return;
  const weight = f64(tf) * term.idf;
  store<f64>(squares + 8 * offset, reinterpret<f64>(load<u64>(squares + 8 * offset) & kept) + weight * weight);
}

/** Leaves out the blocks in which the term cannot add `needed`. With `admits`, its documents become candidates. @inline */
function walk(scorer: Scorer, term: Term, needed: f64, admits: bool): void {
  const start = windowStart;
  for (let block = blockFrom(term.list, start); block.first < windowEnd; block = beside(block, 1)) {
    if (needed > 0 && ceilingAt(scorer, term, leastDamping(scorer, block)) < needed) continue;
    const slots = slotsOf(block);
    const tfs = tfsOf(block);
    const end = countBefore(block, slots, windowEnd);
    for (let index = countBefore(block, slots, start); index < end; index++) {
      const offset = load<i32>(slots + 4 * index) - start;
      // A sum for a slot that is no candidate does no harm, and costs less than a branch.
      addPosting(scorer, term, load<i32>(tfs + 4 * index), offset, admits && !has(candidates, offset));
      if (admits) add(candidates, offset);
    }
    spend(end);
  }
}

function lookUp(scorer: Scorer, term: Term): void {
  const start = windowStart;
  for (let offset = nextIn(candidates, 0); offset >= 0; ) {
    const block = blockFrom(term.list, start + offset);
    if (block.first >= windowEnd) return;
    const slots = slotsOf(block);
    for (let index = 0; offset >= 0 && start + offset <= block.last; offset = nextIn(candidates, offset + 1)) {
      index = scanTo(slots, index, start + offset);
      if (load<i32>(slots + 4 * index) === start + offset)
        addPosting(scorer, term, load<i32>(tfsOf(block) + 4 * index), offset, false);
    }
  }
}

/** Returns how many candidates are left. */
function dropBelow(least: f64): i32 {
  for (let first = 0; first < windowSize; first += 64) {
    let members = load<u64>(candidates + (first >> 3));
    for (let left = members; left; left &= left - 1) members ^= u64(sumAt(first + i32(ctz(left))) < least) << ctz(left);
    store<u64>(candidates + (first >> 3), members);
  }
  return sizeOf(candidates);
}

/** Adds the terms from `first` on to the candidates, and may drop those that cannot reach `goal`. */
function addToCandidates(scorer: Scorer, first: Term, goal: f64): void {
  let size = sizeOf(candidates);
  for (let term = first; term !== scorer.termsEnd && size > 0; term = beside(term, 1)) {
    if (term.ceiling === 0) continue;
    const least = goal - term.ceiling - term.laterCeiling;
    // Dropping takes a pass over the candidates, which a far shorter list does not repay.
    if (least > 0 && !isWalkCheaper(term.list.count, size >> 3)) size = dropBelow(least);
    if (isWalkCheaper(term.list.count, size)) walk(scorer, term, 0, false);
    else {
      lookUp(scorer, term);
      spend(4 * size);
    }
  }
}

/** Scores the candidates that are there. A sum that would not reach `goal` may be dropped. */
export function scoreCandidates(scorer: Scorer, goal: f64): void {
  for (let offset = nextIn(candidates, 0); offset >= 0; offset = nextIn(candidates, offset + 1)) {
    store<f64>(sums + 8 * offset, 0);
    if (scorer.needsSquares) store<f64>(squares + 8 * offset, 0);
  }
  addToCandidates(scorer, scorer.terms, goal);
}

/** Makes the documents that hold any term the candidates. One that would not reach `goal` may be missing or too low. */
export function scoreHolders(scorer: Scorer, goal: f64): void {
  let term = scorer.terms;
  let earlierCeiling: f64 = 0;
  clear(candidates);
  for (; term !== scorer.termsEnd && term.ceiling + term.laterCeiling >= goal; term = beside(term, 1)) {
    walk(scorer, term, goal - earlierCeiling - term.laterCeiling, true);
    earlierCeiling += term.ceiling;
  }
  addToCandidates(scorer, term, goal);
}
