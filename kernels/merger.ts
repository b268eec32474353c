// Merges sorted runs of frames with a tree of losers and offset-value codes.
//
// Neighbours in sorted order share long prefixes, so comparing keys from their start is slow. Instead each key carries
// a code relative to a smaller key: how many units of six bytes the two share, and the unit that follows. Of two keys
// that are coded against the same key, the one with the smaller code is the smaller. Only equal codes need the bytes.
import { copyFrame, frameBytes, HEADER_BYTES, keyLength } from './common/frames';
import { leadingBytes, sharedLength } from './common/vectors';

/** For each run: where its next frame starts, and where the bytes at hand end. */
declare const cursors: usize;
declare const runCount: u32;
/** For each inner node of the tree, from 1: the code and the number of the run that lost there. */
declare const losers: usize;
declare const merged: usize;
/** Reads on, so that the run's next frame is whole. False if it has ended. */
declare function refill(run: u32): bool;

const UNIT_BYTES = 6;
const MOST_UNITS = 8190;
const UNITS_SHIFT = 51;
const SAME_KEY: u64 = 0;
/** The keys share more units than a code can tell. */
const FAR_ALIKE: u64 = 6;
const EXHAUSTED: u64 = u64.MAX_VALUE - 7;

let winner: u32 = 0;
let winnerCode: u64 = 0;
let count: f64 = 0;

export function frameCount(): f64 {
  return count;
}

function frameOf(run: u32): usize {
  return load<u32>(cursors + (run << 3));
}

/** From the top: the units shared, inverted; the next unit; and how many of its bytes the key has. @inline */
function codeOf(frame: usize, shared: i32): u64 {
  const units = i32(u32(shared) / u32(UNIT_BYTES));
  const byteCount = min(keyLength(frame) - units * UNIT_BYTES, UNIT_BYTES);
  const unit = leadingBytes(frame + HEADER_BYTES + units * UNIT_BYTES, byteCount);
  const code = (u64(MOST_UNITS - units) << UNITS_SHIFT) | (unit >> (64 - UNITS_SHIFT)) | u64(byteCount);
  return select<u64>(SAME_KEY, select<u64>(code, FAR_ALIKE, units < MOST_UNITS), shared === keyLength(frame));
}

/** Whether keys that both have this code may still differ: it ends in a full unit. */
function isUndecided(code: u64): bool {
  return (u32(code) & 7) === u32(UNIT_BYTES);
}

function hasFrame(run: u32): bool {
  const room: usize = load<u32>(cursors + (run << 3), 4) - frameOf(run);
  return (room >= HEADER_BYTES && room >= frameBytes(frameOf(run))) || refill(run);
}

/** Compares the bytes of a node's loser and a challenger with the same code, and returns the winner. */
function playByBytes(node: usize, challenger: u32, code: u64): u32 {
  const rival = load<u32>(node, 8);
  const a = frameOf(rival);
  const b = frameOf(challenger);
  const limit = min(keyLength(a), keyLength(b));
  const known = min(limit, (MOST_UNITS - i32(code >> UNITS_SHIFT)) * UNIT_BYTES);
  const shared = known + sharedLength(a + HEADER_BYTES + known, b + HEADER_BYTES + known, limit - known);
  const isLower = load<u8>(a + shared, HEADER_BYTES) < load<u8>(b + shared, HEADER_BYTES);
  const rivalWins = select<bool>(keyLength(a) < keyLength(b), isLower, shared === limit);
  store<u64>(node, codeOf(select<usize>(b, a, rivalWins), shared));
  store<u32>(node, select<u32>(challenger, rival, rivalWins), 8);
  return select<u32>(rival, challenger, rivalWins);
}

/** Lets a run play at each node from `first` up to `last`, and sets the winner. @inline */
function play(challenger: u32, challengerCode: u64, first: u32, last: u32): void {
  let run = challenger;
  let code = challengerCode;
  const nodes = losers;
  for (let number = first; number >= last; number >>= 1) {
    const node = nodes + (number << 4);
    const rivalCode = load<u64>(node);
    if (i32(rivalCode === code) & i32(isUndecided(code))) run = playByBytes(node, run, code);
    else {
      const rival = load<u32>(node, 8);
      const swap = u64(0) - u64(rivalCode < code);
      const codeChange = (rivalCode ^ code) & swap;
      const runChange = (rival ^ run) & u32(swap);
      store<u64>(node, rivalCode ^ codeChange);
      store<u32>(node, rival ^ runChange, 8);
      code ^= codeChange;
      run ^= runChange;
    }
  }
  winner = run;
  winnerCode = code;
}

/** Plays the first matches at and below a node. All keys are coded against the empty one. */
export function begin(node: u32): void {
  if (node >= runCount) {
    winner = node - runCount;
    winnerCode = hasFrame(winner) ? codeOf(frameOf(winner), 0) : EXHAUSTED;
    return;
  }
  begin(2 * node + 1);
  store<u64>(losers + (node << 4), winnerCode);
  store<u32>(losers + (node << 4), winner, 8);
  begin(2 * node);
  play(winner, winnerCode, node, node);
}

/** Copies frames to `merged` until they pass `limit` or end, and returns where the copies end. */
export function merge(limit: usize, asLines: bool): usize {
  let at = merged;
  let copied = 0;
  for (; at < limit && winnerCode !== EXHAUSTED; copied++) {
    const run = winner;
    const frame = frameOf(run);
    // The copy, since reading on may overwrite the frame.
    const lastKey = asLines ? at : at + HEADER_BYTES;
    const lastKeyLength = keyLength(frame);
    at = copyFrame(at, frame, asLines);
    store<u32>(cursors + (run << 3), frame + frameBytes(frame));
    let code = EXHAUSTED;
    if (hasFrame(run)) {
      const next = frameOf(run);
      code = codeOf(next, sharedLength(lastKey, next + HEADER_BYTES, min(lastKeyLength, keyLength(next))));
    }
    play(run, code, (runCount + run) >> 1, 1);
  }
  count += f64(copied);
  return at;
}
