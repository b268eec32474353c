// The word counts, with n-grams for terms.
export { clearNames, fetched, heapBytes, nameCount } from './common/names';
export * from './text/grams';
export { countTerms, writeCounts } from './word-counts';
