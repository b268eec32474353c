// `words` knows a number for each term that it lists. With it, `countBy` can skip its Map, which is most of the
// time of a word count. The numbers are only hints: whoever uses one checks the term.

interface LatestTerms {
  /** What `words` returned last, and the numbers of its first terms. */
  list: string[] | undefined;
  numbers: Int32Array;
}

const SHARED = Symbol.for('millrace.latestTerms');
const holder = globalThis as { [SHARED]?: LatestTerms };
// `words` and the steps lie in different bundles.
holder[SHARED] ??= { list: undefined, numbers: new Int32Array(4096) };

export const latestTerms = holder[SHARED];
