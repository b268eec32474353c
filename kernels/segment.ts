// Turns one segment's sorted lines of occurrences into its postings, its positions and its dictionary.
import { compare, copy, fieldEnd, lineEnd, TAB } from './common/vectors';
import {
  BLOCK_BYTES,
  BLOCK_POSTINGS,
  bitsFor,
  GAP_BITS,
  LARGEST_TF,
  LEAST_SPACING,
  POSITION_BYTES,
  packBlock,
  SKIP_BYTES,
  TF_BITS,
} from './index/blocks';
import { addPart, flushDictionary, writeEntry } from './index/dictionary';
import { textNumberIn, textNumberLength, writeShortVarint } from './index/numbers';

declare const lines: usize;
/** The open term. */
declare const key: usize;
/** Each document's length. */
declare const lengths: usize;
/** The open term's postings, after one that is none. */
declare const gathered: usize;
/** One block's gaps, and then its tfs. */
declare const block: usize;
declare const postings: usize;
declare const positions: usize;
declare function takePostings(end: usize): void;
declare function takePositions(end: usize): void;
declare function refuse(line: usize, end: usize): void;

// A gathered posting is its document, its tf, and the bytes of the term's positions so far, modulo 2^32.
const GATHERED_BYTES: usize = 12;
const TF: usize = 4;
const POSITIONS_END: usize = 8;

const CHUNK_BYTES: usize = 128 << 10;

let documentCount: u32 = 0;
let keyLength: i32 = 0;
let lastGathered = gathered;
let lastPosition: u32 = 0;
let postingsEnd = postings;
let positionsEnd = positions;
// Where the open term starts in the files, and how many bytes of positions it has so far.
let postingsStart: u64 = 0;
let positionsStart: u64 = 0;
let positionBytes: u64 = 0;
let longestKey: i32 = 0;
let longestList: usize = 0;

export function longestTerm(): i32 {
  return longestKey;
}

export function longestPostings(): usize {
  return longestList;
}

export function begin(count: u32): void {
  documentCount = count;
  store<i32>(gathered, -1);
}

/** Whether a document goes on cannot be predicted, so nothing here branches on it. False if the numbers are wrong. */
function gather(start: usize, end: usize): bool {
  const origin = u32(positionsEnd) - u32(positionBytes);
  const limit = documentCount;
  let posting = lastGathered;
  let last = load<u32>(posting);
  let tf = load<u32>(posting, TF);
  let before = lastPosition;
  let to = positionsEnd;
  let at = start;
  for (let document: u32 = 0; at < end; ) {
    const gap = load<u64>(at);
    at += textNumberLength(gap);
    const place = load<u64>(at);
    at += textNumberLength(place);
    document += textNumberIn(gap);
    if (document >= limit || document + 1 < last + 1) return false;
    const position = textNumberIn(place);
    const ifSame = u32(document !== last) - 1;
    to = writeShortVarint(to, position - (before & ifSame));
    posting += GATHERED_BYTES & ~ifSame;
    tf = (tf & ifSame) + 1;
    store<u32>(posting, document);
    store<u32>(posting, tf, TF);
    store<u32>(posting, u32(to) - origin, POSITIONS_END);
    last = document;
    before = position;
  }
  positionBytes += u64(to - positionsEnd);
  positionsEnd = to;
  lastGathered = posting;
  lastPosition = before;
  return at === end;
}

function gapBefore(posting: usize): u32 {
  return load<u32>(posting) - load<u32>(posting - GATHERED_BYTES) - 1;
}

/** The largest tf, and the fewest words for each occurrence, bound any score in the block. */
function writeBlock(start: usize, skip: usize, first: usize): usize {
  let largestTf: u32 = 0;
  let densestLength: u64 = 1;
  let densestTf: u64 = 0;
  let posting = first;
  for (let to = block; to < block + BLOCK_BYTES; to += 4, posting += GATHERED_BYTES) {
    const tf = load<u32>(posting, TF);
    const length = u64(load<u32>(lengths + (load<u32>(posting) << 2)));
    store<u32>(to, gapBefore(posting));
    store<u32>(to, tf - 1, BLOCK_BYTES);
    largestTf = max(largestTf, tf);
    if (length * densestTf >= densestLength * u64(tf)) continue;
    densestLength = length;
    densestTf = tf;
  }
  const last = posting - GATHERED_BYTES;
  const gapBits = bitsFor(block);
  const tfBits = bitsFor(block + BLOCK_BYTES);
  store<u32>(skip, load<u32>(last));
  store<u32>(skip, load<u32>(last, POSITIONS_END) - load<u32>(first - GATHERED_BYTES, POSITIONS_END), POSITION_BYTES);
  store<u8>(skip, gapBits, GAP_BITS);
  store<u8>(skip, tfBits, TF_BITS);
  store<u16>(skip, min<u32>(largestTf, 0xffff), LARGEST_TF);
  store<u32>(skip, u32(min<u64>((16 * densestLength) / densestTf, u32.MAX_VALUE)), LEAST_SPACING);
  return packBlock(packBlock(start, block, gapBits), block + BLOCK_BYTES, tfBits);
}

function endTerm(): void {
  if (lastGathered === gathered) return;
  const count = u32((lastGathered - gathered) / GATHERED_BYTES);
  const skipsEnd = postingsEnd + (count / BLOCK_POSTINGS) * SKIP_BYTES;
  let at = skipsEnd;
  let posting = gathered + GATHERED_BYTES;
  for (let skip = postingsEnd; skip < skipsEnd; skip += SKIP_BYTES, posting += BLOCK_POSTINGS * GATHERED_BYTES) {
    at = writeBlock(at, skip, posting);
  }
  for (; posting <= lastGathered; posting += GATHERED_BYTES) {
    const tf = load<u32>(posting, TF);
    at = writeShortVarint(at, (gapBefore(posting) << 1) | u32(tf === 1));
    at = select<usize>(at, writeShortVarint(at, tf), tf === 1);
  }
  addPart(0, count, postingsStart, at - postingsEnd, positionsStart, positionBytes);
  writeEntry(key, keyLength, count);
  longestKey = max(longestKey, keyLength);
  longestList = max(longestList, at - postingsEnd);
  postingsStart += at - postingsEnd;
  positionsStart += positionBytes;
  positionBytes = 0;
  lastGathered = gathered;
  postingsEnd = at;
  if (at - postings < CHUNK_BYTES) return;
  takePostings(at);
  postingsEnd = postings;
}

/** Returns where the next line starts. */
function addLine(line: usize): usize {
  const end = lineEnd(line);
  const name = min(end, fieldEnd(line) + 1);
  const nameEnd = fieldEnd(name);
  const orderEnd = fieldEnd(min(end, nameEnd + 1));
  const length = i32(nameEnd - name);
  const order = compare(name, length, key, keyLength);
  if (order > 0) {
    endTerm();
    copy(key, name, length);
    keyLength = length;
  }
  if (order < 0 || length === 0 || load<u8>(orderEnd) !== TAB || !gather(orderEnd + 1, end)) refuse(line, end);
  if (positionsEnd - positions >= CHUNK_BYTES) {
    takePositions(positionsEnd);
    positionsEnd = positions;
  }
  return end + 1;
}

export function addLines(end: usize): void {
  for (let line = lines; line < end; ) line = addLine(line);
}

/** Afterwards the kernel is of no more use. */
export function finish(): void {
  endTerm();
  takePostings(postingsEnd);
  takePositions(positionsEnd);
  flushDictionary();
}
