// Finds the best documents for a query, or counts its matches. All that a query knows between two slices of its work is
// in its own records, so that several can take turns.
import { create } from './query/arena';
import { Clause, EXACTLY, narrow, nextPossible, POSSIBLY } from './query/clauses';
import { Hits, isHit, offer, threshold } from './query/hits';
import { Scorer, scoreCandidates, scoreHolders, setCeilings, squaresAt, sumAt } from './query/scores';
import {
  add,
  clear,
  effort,
  fill,
  NARROWEST_WINDOW,
  nextIn,
  remove,
  setWindow,
  spend,
  WIDEST_WINDOW,
  windowEnd,
  windowSize,
  windowStart,
} from './query/window';

export { allocate, release } from './query/arena';
export { andClause, notClause, orClause, phraseClause, termClause } from './query/clauses';
export { createHits, hitCount, sortHits } from './query/hits';
export { addFormat1Part, addPart, endList, startList } from './query/lists';
export { createWord } from './query/phrases';
export { addTerm, createScorer, partIn, useBm25 } from './query/scores';

declare const slotCount: i32;
/** For each slot, its document's number in input order, or -1 if it was deleted. Empty if that is the slot itself. */
declare const numbers: usize;
declare const isRenumbered: bool;
/** A double for each document, unless `largestBoost` is 0. */
declare const boosts: usize;
declare const largestBoost: f64;
declare const candidates: usize;
declare const sums: usize;
declare function divisorOf(document: i32, sumOfSquares: f64): f64;

/** Ceilings come from single-precision numbers. This keeps rounding from dropping a document that would tie. */
const SAFETY: f64 = 1 + 1e-5;

@unmanaged
class Query {
  /** Finds the candidates, but for its phrases. Without it, they are the documents that hold a scoring term. */
  lead: Clause | null;
  /** What a candidate must match, once its score is known to be high enough. */
  check: Clause | null;
  /** Without them, the query counts the matches of its lead. */
  hits: Hits | null;
  scorer: Scorer;
  hasDivisor: bool;
  matchCount: i32;
  nextSlot: i32;
  nextSize: i32;
}

export function createQuery(
  lead: Clause | null,
  check: Clause | null,
  hits: Hits | null,
  scorer: Scorer,
  hasDivisor: bool,
): Query {
  const query = create<Query>();
  query.lead = lead;
  query.check = check;
  query.hits = hits;
  query.scorer = scorer;
  query.hasDivisor = hasDivisor;
  query.nextSize = NARROWEST_WINDOW;
  return query;
}

function documentAt(offset: i32): i32 {
  return isRenumbered ? load<i32>(numbers + 4 * (windowStart + offset)) : windowStart + offset;
}

function scoreAt(query: Query, offset: i32, document: i32): f64 {
  let score = sumAt(offset);
  // Rounding can take a cosine just past 1.
  if (query.hasDivisor && score > 0) score = min(1, score / divisorOf(document, squaresAt(offset)));
  return largestBoost > 0 ? score * load<f64>(boosts + 8 * document) : score;
}

/** Makes the candidates all that match, and returns how many they are. */
function gather(clause: Clause, certainty: i32): i32 {
  fill(candidates);
  return narrow(clause, candidates, windowSize, certainty);
}

/** Offers the scored candidates as hits. Only those that score high enough are put to the `check`. */
function offerCandidates(query: Query, hits: Hits, check: Clause | null): void {
  let unchecked = 0;
  for (let offset = nextIn(candidates, 0); offset >= 0; offset = nextIn(candidates, offset + 1)) {
    const document = documentAt(offset);
    const score = document < 0 ? 0 : scoreAt(query, offset, document);
    if (document < 0 || !isHit(hits, score, document)) remove(candidates, offset);
    else if (!check) offer(hits, score, document);
    else {
      store<f64>(sums + 8 * offset, score);
      unchecked++;
    }
  }
  if (!check || narrow(check, candidates, unchecked, EXACTLY) === 0) return;
  for (let offset = nextIn(candidates, 0); offset >= 0; offset = nextIn(candidates, offset + 1))
    offer(hits, sumAt(offset), documentAt(offset));
}

function rankWindow(query: Query, hits: Hits): void {
  const goal = threshold(hits) / (SAFETY * max(1, largestBoost));
  const lead = query.lead;
  // While any score is high enough, a check that comes first spares the scoring of those that fail it.
  const checksFirst = lead !== null && query.check !== null && goal === -Infinity;
  if (lead && gather(lead, checksFirst ? EXACTLY : POSSIBLY) === 0) return;
  if (setCeilings(query.scorer) < goal) return;
  if (lead) scoreCandidates(query.scorer, goal);
  else scoreHolders(query.scorer, goal);
  offerCandidates(query, hits, checksFirst ? null : query.check);
}

function countWindow(clause: Clause): i32 {
  let count = gather(clause, EXACTLY);
  if (!isRenumbered) return count;
  for (let offset = nextIn(candidates, 0); offset >= 0; offset = nextIn(candidates, offset + 1))
    count -= i32(documentAt(offset) < 0);
  return count;
}

/**
 * Works until about `budget` is spent, and returns whether the query is done. Windows start narrow, so that there is
 * soon a score to beat, and only widen while they are cheap.
 */
export function runSlice(query: Query, budget: i32): bool {
  const hits = query.hits;
  const lead = query.lead;
  for (const start = effort; query.nextSlot < slotCount && effort - start < budget; query.nextSlot = windowEnd) {
    const before = effort;
    const first = lead ? min(slotCount - 1, nextPossible(lead, query.nextSlot)) : query.nextSlot;
    setWindow(first, query.nextSize);
    if (hits) rankWindow(query, hits);
    else query.matchCount += countWindow(changetype<Clause>(lead));
    spend(windowSize >> 4);
    const size = effort - before < budget ? 2 * windowSize : windowSize / 2;
    query.nextSize = max(NARROWEST_WINDOW, min(WIDEST_WINDOW, size));
  }
  return query.nextSlot === slotCount;
}

export function matchCount(query: Query): i32 {
  return query.matchCount;
}

export function matches(clause: Clause, slot: i32): bool {
  setWindow(slot, NARROWEST_WINDOW);
  clear(candidates);
  add(candidates, slot - windowStart);
  return narrow(clause, candidates, 1, EXACTLY) > 0;
}
