// The last of the most frequent terms, by which any term can tell whether it is one of them.
import { compare, fieldEnd } from '../common/vectors';

/** How often that term occurs, or 0 if all terms are kept. */
export declare const cutoffTotal: f64;
declare const cutoffTerm: usize;
declare const cutoffTermBytes: i32;

/** For the term that starts a line. Of terms that are equally frequent, those that sort first are kept. */
export function isFrequent(line: usize, total: f64): bool {
  if (cutoffTotal === 0 || total !== cutoffTotal) return total >= cutoffTotal;
  return compare(line, i32(fieldEnd(line) - line), cutoffTerm, cutoffTermBytes) <= 0;
}
