// Lists and queries are records in one region, which fills from its start. The driver makes sure that there is room.

declare const arena: usize;

let usedBytes: usize = 0;

/** The bytes may hold anything. */
export function allocate(bytes: usize): usize {
  const start = arena + usedBytes;
  usedBytes += (bytes + 7) & ~7;
  return start;
}

/** Frees a range if nothing was allocated after it. */
export function release(start: usize, end: usize): bool {
  const isLast = end === arena + usedBytes;
  if (isLast) usedBytes = start - arena;
  return isLast;
}

/** A record of zeros. */
export function create<Record>(): Record {
  const start = allocate(offsetof<Record>());
  for (let at: usize = 0; at < offsetof<Record>(); at += 8) store<u64>(start + at, 0);
  return changetype<Record>(start);
}

/** The record that lies so many places on, in an array of them. */
export function beside<Record>(record: Record, places: i32): Record {
  return changetype<Record>(changetype<usize>(record) + usize(places) * offsetof<Record>());
}
