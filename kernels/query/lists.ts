// A list is a term's postings in all segments, as an array of blocks. Documents are numbered through the segments, one
// after the other, and such a number is called a slot. docs/index-format.md describes the bytes that are read here.
import { allocate, beside, create } from './arena';

/** A word for each slot. */
declare const lengths: usize;
declare const slotCount: i32;
/** A list with this many postings also gets a bit for each slot. */
declare const denseCount: i32;

export const BLOCK_POSTINGS = 128;
const SKIP_ENTRY_BYTES = 16;
/** Stands for this tf or any higher one. */
const LARGEST_STORED_TF = 0xffff;
const RATIO_SCALE: f32 = 16;

@unmanaged
export class Block {
  /** Its postings lie from this slot to `last`, which is one of them. */
  first: i32;
  last: i32;
  /** Packed gaps and tfs, or else a word for each slot and then for each tf. */
  data: usize;
  count: u8;
  isPacked: bool;
  gapBits: u8;
  tfBits: u8;
  /** The least 1 / tf and the least length / tf. Together they bound BM25, whatever its settings. */
  leastInverseTf: f32;
  leastLengthByTf: f32;
  /** The room for its positions, and the driver's number for where they come from, which is 0 once they are there. */
  positions: usize;
  positionsEnd: usize;
  positionsSource: i32;
}

@unmanaged
export class List {
  count: i32;
  blocks: Block;
  /** Where the last search ended. While the list is built: its next block. */
  current: Block;
  /** For a dense list: its bits, and the first block whose postings they do not show yet. */
  bits: usize;
  unmarked: Block;
  /** The posting whose positions were found last, and where they are. */
  locatedBlock: Block;
  locatedIndex: i32;
  locatedAt: usize;
}

/** Where the varint that was read last ends. */
export let varintEnd: usize = 0;

function longVarintAt(start: usize): u32 {
  let value: u32 = 0;
  varintEnd = start;
  for (let shift: u32 = 0, byte: u32 = 0x80; byte >= 0x80; shift += 7) {
    byte = load<u8>(varintEnd++);
    value |= (byte & 0x7f) << shift;
  }
  return value;
}

/** Nearly all have one byte or two, in an order that no branch would predict. @inline */
export function varintAt(start: usize): u32 {
  const bytes = u32(load<u16>(start));
  if ((bytes & 0x8080) === 0x8080) return longVarintAt(start);
  const goesOn = (bytes >> 7) & 1;
  varintEnd = start + 1 + goesOn;
  return (bytes & 0x7f) | ((bytes >> 1) & 0x3f80 & -goesOn);
}

export function startList(count: i32, partCount: i32): List {
  const list = create<List>();
  list.count = count;
  list.blocks = changetype<Block>(allocate((count / BLOCK_POSTINGS + partCount + 1) * offsetof<Block>()));
  list.current = list.blocks;
  if (count >= denseCount) {
    const bytes = slotCount / 8 + 16;
    list.bits = allocate(bytes);
    list.unmarked = list.blocks;
    memory.fill(list.bits, 0, bytes);
  }
  return list;
}

/** A last block, past all slots, ends every search. */
export function endList(list: List): void {
  list.current.first = i32.MAX_VALUE;
  list.current.last = i32.MAX_VALUE;
  list.current.positionsSource = 0;
  list.current = list.blocks;
}

function addBlock(list: List, first: i32, data: usize, count: i32): Block {
  const block = list.current;
  list.current = beside(block, 1);
  block.first = first;
  block.data = data;
  block.count = u8(count);
  block.isPacked = false;
  block.positionsSource = 0;
  return block;
}

function addPlainBlock(list: List, data: usize, count: i32): Block {
  const block = addBlock(list, load<i32>(data), data, count);
  block.last = load<i32>(data + 4 * (count - 1));
  let largestTf: f32 = 1;
  let leastLengthByTf = f32.MAX_VALUE;
  for (let index = 0; index < count; index++) {
    const tf = f32(load<u32>(data + 4 * (count + index)));
    const lengthByTf = f32(load<u32>(lengths + 4 * load<i32>(data + 4 * index))) / tf;
    if (tf > largestTf) largestTf = tf;
    if (lengthByTf < leastLengthByTf) leastLengthByTf = lengthByTf;
  }
  block.leastInverseTf = 1 / largestTf;
  block.leastLengthByTf = leastLengthByTf;
  return block;
}

function placePositions(block: Block, start: usize, end: usize, source: i32): void {
  block.positions = start;
  block.positionsEnd = end;
  block.positionsSource = source;
}

/** Adds a segment's postings, which stay where they are. Its positions will be read to `positions` when needed. */
export function addPart(
  list: List,
  firstSlot: i32,
  count: i32,
  postings: usize,
  positions: usize,
  positionsEnd: usize,
  source: i32,
): void {
  const entriesEnd = postings + (count / BLOCK_POSTINGS) * SKIP_ENTRY_BYTES;
  let data = entriesEnd;
  let previous = firstSlot - 1;
  for (let entry = postings; entry < entriesEnd; entry += SKIP_ENTRY_BYTES) {
    const block = addBlock(list, previous + 1, data, BLOCK_POSTINGS);
    previous = block.last = firstSlot + load<i32>(entry);
    placePositions(block, positions, positions + load<u32>(entry, 4), source);
    block.isPacked = true;
    block.gapBits = load<u8>(entry, 8);
    block.tfBits = load<u8>(entry, 9);
    const largestTf = load<u16>(entry, 10);
    block.leastInverseTf = largestTf === LARGEST_STORED_TF ? 0 : 1 / f32(largestTf);
    block.leastLengthByTf = f32(load<u32>(entry, 12)) / RATIO_SCALE;
    positions = block.positionsEnd;
    data += (BLOCK_POSTINGS / 8) * (usize(block.gapBits) + block.tfBits);
  }

  const tailCount = count % BLOCK_POSTINGS;
  if (tailCount === 0) return;
  const tail = allocate(8 * tailCount);
  for (let index = 0; index < tailCount; index++) {
    const gapAndIsOnce = varintAt(data);
    previous += (gapAndIsOnce >> 1) + 1;
    store<i32>(tail + 4 * index, previous);
    store<u32>(tail + 4 * (tailCount + index), gapAndIsOnce & 1 ? 1 : varintAt(varintEnd));
    data = varintEnd;
  }
  placePositions(addPlainBlock(list, tail, tailCount), positions, positionsEnd, source);
}

/** Adds postings of format 1, which are two varints each: the gap and the tf. */
export function addFormat1Part(list: List, count: i32, postings: usize): void {
  let data = postings;
  let slot = 0;
  for (let left = count; left > 0; left -= BLOCK_POSTINGS) {
    const size = min(left, BLOCK_POSTINGS);
    const plain = allocate(8 * size);
    for (let index = 0; index < size; index++) {
      slot += varintAt(data);
      store<i32>(plain + 4 * index, slot);
      store<u32>(plain + 4 * (size + index), varintAt(varintEnd));
      data = varintEnd;
    }
    addPlainBlock(list, plain, size);
  }
}
