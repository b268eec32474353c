// Counts the terms of scanned text.
import { COUNT } from './common/names';
import { terms } from './scanner';

export { writeCounts } from './common/counts';
export { clearNames, fetched, heapBytes, learn, listTerms, nameCount, scan } from './scanner';

function count(term: usize): void {
  store<u32>(term, load<u32>(term, COUNT) + 1, COUNT);
}

export function countTerms(end: usize): void {
  let place = terms;
  for (; place + 16 <= end; place += 16) {
    count(load<u32>(place));
    count(load<u32>(place, 4));
    count(load<u32>(place, 8));
    count(load<u32>(place, 12));
  }
  for (; place < end; place += 4) count(load<u32>(place));
}
