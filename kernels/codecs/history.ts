// The unpacked bytes to which a match may refer. They go round a ring, and a block is never cut by the ring's end.
import { copy } from '../common/vectors';

declare const history: usize;
declare const largestBlock: usize;
/** These two throw. */
export declare function damaged(): void;
declare function outOfReach(): void;

/** Keeps what a vector copy writes past its end away from the oldest bytes that are still needed. */
const GAP_BYTES: usize = 64;

let reach: usize = 0;
let filledEnd: usize = 0;
/** Where the lap before this one ended, or 0. */
let lapEnd: usize = 0;

export function startHistory(reachBytes: usize): void {
  reach = reachBytes;
  filledEnd = history;
  lapEnd = 0;
}

/** Returns where the next block starts. */
export function openBlock(): usize {
  if (filledEnd > history + reach + GAP_BYTES) {
    lapEnd = filledEnd;
    filledEnd = history;
  }
  return filledEnd;
}

export function closeBlock(end: usize): void {
  filledEnd = end;
}

export function blockLimit(): usize {
  return filledEnd + largestBlock;
}

function inLastLap(at: usize, distance: usize): usize {
  if (distance > reach) outOfReach();
  if (!lapEnd) damaged();
  return lapEnd - (distance - (at - history));
}

export function byteBefore(at: usize, distance: usize): u32 {
  return load<u8>(distance <= at - history ? at - distance : inLastLap(at, distance));
}

function repeatSlowly(to: usize, distance: usize, length: usize): void {
  const end = to + length;
  let at = to;
  if (distance > at - history) {
    const from = inLastLap(at, distance);
    at = copy(at, from, min(length, lapEnd - from));
  }
  // Once a short pattern has been written a few times, whole vectors of it can be copied.
  const stride = distance < 16 ? distance * 16 : distance;
  for (const singlesEnd = min(end, at + stride - distance); at < singlesEnd; at++)
    store<u8>(at, load<u8>(at - distance));
  for (; at < end; at += 16) v128.store(at, v128.load(at - stride));
}

/** Writes a match, and returns its end. `distance` is not 0. @inline */
export function repeat(at: usize, distance: usize, length: usize): usize {
  if (distance >= 16 && distance <= at - history) copy(at, at - distance, length);
  else repeatSlowly(at, distance, length);
  return at + length;
}
