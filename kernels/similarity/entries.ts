// The entries of a vector: `TAB tf,df:term` for each of its terms, and then an LF.
import { fieldEnd } from '../common/vectors';
import { BAD_POSTING, COLON, COMMA, digitsEnd, numberFrom, refuse } from '../postings/format';

/** What `readEntry` has found. */
export let tf: u64 = 0;
export let term: usize = 0;
let dfStart: usize = 0;

/** Reads the entry after this TAB, and returns where it ends. @inline */
export function readEntry(tab: usize): usize {
  const tfEnd = digitsEnd(tab + 1, COMMA, BAD_POSTING);
  tf = numberFrom(tab + 1, tfEnd);
  dfStart = tfEnd + 1;
  term = digitsEnd(dfStart, COLON, BAD_POSTING) + 1;
  const end = fieldEnd(term);
  if (end === term) refuse(BAD_POSTING, tab);
  return end;
}

export function entryDf(): u64 {
  return numberFrom(dfStart, term - 1);
}
