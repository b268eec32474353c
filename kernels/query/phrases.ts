// Whether a document has some words one after the other, by their positions.
import { firstBytes } from '../common/vectors';
import { beside, create } from './arena';
import { blockFrom, scanTo, slotsOf, tfsOf } from './blocks';
import { Block, List, varintAt, varintEnd } from './lists';
import { spend } from './window';

/** Fills this range of the room for a part's positions. */
declare function readPositions(source: i32, start: usize, end: usize): void;

const READ_AHEAD_BYTES: usize = 8192;

@unmanaged
export class Word {
  list: List;
  /** How many words of the phrase stand before it. */
  place: i32;
  next: Word | null;
  /** In the document at hand: where the phrase would start, and the positions that are left. */
  start: i32;
  at: usize;
  left: i32;
}

/** Words are tried in the order of their chain, so the rarest should lead it. */
export function createWord(list: List, place: i32, next: Word | null): Word {
  const word = create<Word>();
  word.list = list;
  word.place = place;
  word.next = next;
  return word;
}

function fetchPositions(first: Block): void {
  const source = first.positionsSource;
  let end = beside(first, 1);
  while (end.positionsSource === source && end.positionsEnd - first.positions < READ_AHEAD_BYTES) end = beside(end, 1);
  const bytesEnd = beside(end, -1).positionsEnd;
  readPositions(source, first.positions, bytesEnd);
  spend(i32(bytesEnd - first.positions));
  for (let block = first; block !== end; block = beside(block, 1)) block.positionsSource = 0;
}

/** Each varint has at least one byte, so as many bytes as there are varints left can be passed unseen. */
function skipVarints(start: usize, count: i32): usize {
  let at = start;
  for (let left = count; left > 0; ) {
    const step = min(left, 32);
    const unfinished = i8x16.bitmask(v128.load(at)) | (i8x16.bitmask(v128.load(at, 16)) << 16);
    left -= step - popcnt(unfinished << (32 - step));
    at += step;
  }
  return at;
}

/** @inline */
function sumOfWords(start: usize, end: usize): i32 {
  let at = start;
  let sums = i32x4.splat(0);
  for (; at + 16 < end; at += 16) sums = i32x4.add(sums, v128.load(at));
  sums = i32x4.add(sums, firstBytes(at, i32(end - at)));
  sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
}

/** Moves to the word's first position in the document. False if it has none. */
function open(word: Word, slot: i32): bool {
  const list = word.list;
  const block = blockFrom(list, slot);
  if (slot < block.first) return false;
  const slots = slotsOf(block);
  const goesOn = list.locatedBlock === block && load<i32>(slots + 4 * list.locatedIndex) <= slot;
  const from = goesOn ? list.locatedIndex : 0;
  const index = scanTo(slots, from, slot);
  if (load<i32>(slots + 4 * index) !== slot) return false;
  if (block.positionsSource) fetchPositions(block);
  const tfs = tfsOf(block);
  const skipped = sumOfWords(tfs + 4 * from, tfs + 4 * index);
  list.locatedAt = skipVarints(goesOn ? list.locatedAt : block.positions, skipped);
  list.locatedBlock = block;
  list.locatedIndex = index;
  word.start = varintAt(list.locatedAt) - word.place;
  word.at = varintEnd;
  word.left = load<i32>(tfs + 4 * index) - 1;
  spend(16 + word.left + (skipped >> 4));
  return true;
}

/** Moves on until the phrase would start at `least` or later. False if the positions run out. @inline */
function advance(word: Word, least: i32): bool {
  let start = word.start;
  let at = word.at;
  let left = word.left;
  for (; start < least; left--) {
    if (left === 0) return false;
    start += varintAt(at);
    at = varintEnd;
  }
  word.start = start;
  word.at = at;
  word.left = left;
  return true;
}

/** A word's positions are only looked for once all the words before it in the chain agree on a start. */
export function holdsPhrase(first: Word, slot: i32): bool {
  let unopened: Word | null = first;
  let start = 0;
  for (let word: Word | null = first; word; ) {
    if (word === unopened) {
      if (!open(word, slot)) return false;
      unopened = word.next;
    }
    if (!advance(word, start)) return false;
    const agrees: bool = word.start === start || word === first;
    start = word.start;
    word = agrees ? word.next : first;
  }
  return true;
}
