// Counts the terms of scanned text.
import { writeWhole } from './common/digits';
import { namesEnd, writeName } from './common/names';
import { endLine, flush, outputEnd, setOutputEnd } from './common/output';
import { put, TAB } from './common/vectors';
import { terms } from './scanner';

export { clearNames, heapBytes, learn, listTerms, namesEnd, scan } from './scanner';

/** 32 bits for each term. */
declare const counts: usize;

export function countTerms(end: usize): void {
  const table = counts;
  for (let term = terms; term < end; term += 4) {
    const count = table + (load<u32>(term) << 2);
    store<u32>(count, load<u32>(count) + 1);
  }
}

/** Writes `term TAB count`, and resets the counts. */
export function writeCounts(): void {
  let at = outputEnd();
  for (let term: u32 = 1; term < namesEnd(); term++) {
    const count = load<u32>(counts + (term << 2));
    if (count > 0) at = endLine(writeWhole(put(writeName(at, term), TAB), count));
    store<u32>(counts + (term << 2), 0);
  }
  setOutputEnd(at);
  flush();
}
