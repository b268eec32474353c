// The best hits so far, in a heap with the worst of them at its root. Of two equal scores, the later document's is worse.
import { allocate, beside, create } from './arena';

@unmanaged
class Hit {
  score: f64;
  /** A double, so that the driver reads all hits as one array. */
  document: f64;
}

@unmanaged
export class Hits {
  root: Hit;
  count: i32;
  limit: i32;
}

export function createHits(limit: i32): Hits {
  const hits = create<Hits>();
  hits.root = changetype<Hit>(allocate(limit * offsetof<Hit>()));
  hits.limit = limit;
  return hits;
}

/** No lower score can be a hit. */
export function threshold(hits: Hits): f64 {
  return hits.count < hits.limit ? -Infinity : hits.root.score;
}

function beats(score: f64, document: f64, other: Hit): bool {
  return score > other.score || (score === other.score && document < other.document);
}

export function isHit(hits: Hits, score: f64, document: f64): bool {
  return hits.count < hits.limit || beats(score, document, hits.root);
}

function put(hit: Hit, score: f64, document: f64): void {
  hit.score = score;
  hit.document = document;
}

function append(hits: Hits, score: f64, document: f64): void {
  let hole = hits.count++;
  for (; hole > 0; hole = (hole - 1) >> 1) {
    const parent = beside(hits.root, (hole - 1) >> 1);
    if (beats(score, document, parent)) break;
    put(beside(hits.root, hole), parent.score, parent.document);
  }
  put(beside(hits.root, hole), score, document);
}

function replaceWorst(root: Hit, count: i32, score: f64, document: f64): void {
  let hole = 0;
  for (let place = 1; place < count; hole = place, place = 2 * hole + 1) {
    const left = beside(root, place);
    if (place + 1 < count && beats(left.score, left.document, beside(left, 1))) place++;
    const child = beside(root, place);
    if (!beats(score, document, child)) break;
    put(beside(root, hole), child.score, child.document);
  }
  put(beside(root, hole), score, document);
}

export function offer(hits: Hits, score: f64, document: f64): void {
  if (hits.count < hits.limit) append(hits, score, document);
  else if (beats(score, document, hits.root)) replaceWorst(hits.root, hits.count, score, document);
}

/** Turns the heap into a list with the best first, and returns its address. */
export function sortHits(hits: Hits): usize {
  const root = hits.root;
  for (let count = hits.count - 1; count > 0; count--) {
    const last = beside(root, count);
    const score = last.score;
    const document = last.document;
    put(last, root.score, root.document);
    replaceWorst(root, count, score, document);
  }
  return changetype<usize>(root);
}

export function hitCount(hits: Hits): i32 {
  return hits.count;
}
