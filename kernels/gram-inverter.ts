// The inverter, with n-grams for terms.
export { clearNames, fetched, heapBytes, nameCount } from './common/names';
export { fetchedText } from './common/radix-sort';
export { invert, labelBytes, postingCount, setDocumentAside, wordsInDocument, writeBlock } from './inverter';
export * from './text/grams';
