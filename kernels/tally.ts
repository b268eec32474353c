// Counts equal lines, and gives each back once, in order.
// A name here is a line between two LFs. So it is never empty, and zero bytes may lie inside it.
import {
  COUNT,
  ENTRY_BYTES,
  entries,
  entriesEnd,
  fetchEntries,
  homeOf,
  nameAt,
  nameOf,
  nameText,
  slots,
  VALUE,
} from './common/names';
import { ITEM_BYTES, items, lengthOf, setItem, sortItems, textOf } from './common/radix-sort';
import { copyLine, lineEnd } from './common/vectors';

export { clearNames, heapBytes, nameCount } from './common/names';

/** Lines are looked up 128 at a time, so that their entries can be fetched together. */
const LIST_BYTES: usize = 512;
const LENGTHS = memory.data(512, 16);
const HOMES = memory.data(512 + 16, 16);

let next: usize = 0;
let itemsEnd: usize = 0;

/** Takes whole lines. An LF must lie before the first. */
export function addLines(start: usize, end: usize): void {
  for (let at = start; at < end; ) {
    let listed: usize = 0;
    for (let ahead = at; ahead < end && listed < LIST_BYTES; listed += 4) {
      const length = i32(lineEnd(ahead) - ahead);
      store<i32>(LENGTHS + listed, length);
      store<u32>(HOMES + listed, homeOf(ahead - 1, length + 2));
      ahead += length + 1;
    }
    v128.store(HOMES + listed, i32x4.splat(i32(slots)));
    fetchEntries(HOMES, HOMES + listed);
    for (let place: usize = 0; place < listed; place += 4) {
      const length = load<i32>(LENGTHS + place);
      const name = nameOf(at - 1, length + 2);
      store<u32>(name, length, VALUE);
      store<u32>(name, load<u32>(name, COUNT) + 1, COUNT);
      at += length + 1;
    }
  }
}

export function sort(): void {
  next = items;
  itemsEnd = items;
  for (let name = entries + ENTRY_BYTES; name < entriesEnd; name += ENTRY_BYTES, itemsEnd += ITEM_BYTES) {
    setItem(itemsEnd, nameText(name) + 1, load<u32>(name, VALUE));
  }
  sortItems(items, itemsEnd);
}

/** Copies the next lines until they pass `limit`, and returns where the copies end. */
export function gather(to: usize, limit: usize): usize {
  let at = to;
  for (; next < itemsEnd && at < limit; next += ITEM_BYTES) at = copyLine(at, textOf(next), lengthOf(next) + 1);
  return at;
}

export function countOf(place: usize): u32 {
  const item = items + place * ITEM_BYTES;
  return load<u32>(nameAt(textOf(item) - 1, lengthOf(item) + 2), COUNT);
}
