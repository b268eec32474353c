// Sums that do not depend on the order of their terms.

/** A whole number that a double holds exactly, or else doubles that do not overlap, the smallest first. */
export type ExactSum = number | number[];

/** It may change `sum`. A sum that overflows is no longer finite. */
export function addExactly(sum: ExactSum, term: number): ExactSum {
  if (typeof sum === 'number' && Number.isSafeInteger(term) && Number.isSafeInteger(sum + term)) return sum + term;
  const parts = typeof sum === 'number' ? [sum] : sum;
  let carried = term;
  let kept = 0;
  for (const part of parts) {
    const high = carried + part;
    const lost = Math.abs(carried) < Math.abs(part) ? carried - (high - part) : part - (high - carried);
    if (lost !== 0) parts[kept++] = lost;
    carried = high;
  }
  parts[kept++] = carried;
  if (parts.length > kept) parts.length = kept;
  return parts;
}

export function mergeExactly(a: ExactSum, b: ExactSum): ExactSum {
  return typeof b === 'number' ? addExactly(a, b) : b.reduce<ExactSum>(addExactly, a);
}

/** The nearest double, and of two that are as near, the even one. */
export function rounded(sum: ExactSum): number {
  if (typeof sum === 'number') return sum;
  let at = sum.length - 1;
  let total = sum[at];
  let lost = 0;
  while (at > 0 && lost === 0) {
    const high = total + sum[--at];
    lost = sum[at] - (high - total);
    total = high;
  }
  // What seemed a tie is none if the smaller parts lie on the same side.
  const isPastTie = at > 0 && lost !== 0 && lost < 0 === sum[at - 1] < 0 && total + 2 * lost - total === 2 * lost;
  return isPastTie ? total + 2 * lost : total;
}
