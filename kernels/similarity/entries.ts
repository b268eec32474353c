// The entries of a vector: `TAB tf,df:term` for each of its terms, and then an LF.
import { fetchEntries, homeOf, slots } from '../common/names';
import { fieldEnd, TAB, whereIs } from '../common/vectors';
import { BAD_POSTING, COLON, COMMA, digitsEnd, numberFrom, refuse, TOO_LONG } from '../postings/format';

/** A word for each entry of a line. */
declare const homes: usize;
declare const mostEntriesInLine: u32;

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

/** Checks that there are not too many entries, and brings the names of their terms into the cache. */
export function prepareEntries(start: usize): void {
  let home = homes;
  for (let end = start; load<u8>(end) === TAB; home += 4) {
    if (home === homes + (mostEntriesInLine << 2)) refuse(TOO_LONG, start);
    const text = end + 2 + ctz(whereIs(COLON, v128.load(end + 1)) | 0x10000);
    end = fieldEnd(end + 1);
    store<u32>(home, homeOf(text, max(0, i32(end - text))));
  }
  v128.store(home, i32x4.splat(i32(slots)));
  fetchEntries(homes, home);
}
