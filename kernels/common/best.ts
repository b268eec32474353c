// For each of many groups, the lowest score among its `limit` best. A group has a heap with that score at the root.
import { rankOf } from './sortable';

declare const heaps: usize;
declare const limit: u32;
/** The groups from this number on have no heap, and all their scores count among the best. */
declare const heapCount: u32;

let usedCount: u32 = 0;

function rootOf(group: u32): usize {
  return heaps + ((group * limit) << 3);
}

export function isAmongBest(group: u32, score: f64): bool {
  return group >= heapCount || rankOf(score) >= load<u64>(rootOf(group));
}

/** Minus infinity while the group has fewer scores than the limit. */
export function threshold(group: u32): f64 {
  const rank = group < heapCount ? load<u64>(rootOf(group)) : 0;
  return rank ? reinterpret<f64>(i64(rank) < 0 ? rank ^ (u64(1) << 63) : ~rank) : -Infinity;
}

export function admit(group: u32, score: f64): void {
  if (group < heapCount && rankOf(score) > load<u64>(rootOf(group))) replaceLowest(group, rankOf(score));
}

function replaceLowest(group: u32, rank: u64): void {
  const root = rootOf(group);
  let hole: u32 = 0;
  for (let child: u32 = 1; child < limit; hole = child, child = 2 * hole + 1) {
    child += u32(child + 1 < limit) & u32(load<u64>(root + (child << 3), 8) < load<u64>(root + (child << 3)));
    if (load<u64>(root + (child << 3)) >= rank) break;
    store<u64>(root + (hole << 3), load<u64>(root + (child << 3)));
  }
  store<u64>(root + (hole << 3), rank);
  usedCount = max(usedCount, group + 1);
}

export function clearBest(): void {
  memory.fill(heaps, 0, rootOf(usedCount) - heaps);
  usedCount = 0;
}
