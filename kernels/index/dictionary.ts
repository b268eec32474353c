// Writes a dictionary. An entry is varints, but for the key's own bytes:
//
//   bytes shared with the key before | count of the other bytes | those bytes | df | bytes of the parts | parts
//
// A part is: segment | count of postings | start and bytes of its postings | start and bytes of its positions.
// The first key of each block of entries shares nothing, so that a search can start there.
import { copy, leadingBytes, sharedLength } from '../common/vectors';
import { writeVarint } from './numbers';

declare const dictionary: usize;
declare const lastKey: usize;
/** The parts of the entry that comes next. */
declare const parts: usize;
declare function takeDictionary(end: usize): void;
/** Is told the first six bytes of a block's first key as a number, and where the block starts. */
declare function beginBlock(head: f64, start: f64): void;

const BLOCK_ENTRIES: u64 = 16;
const CHUNK_BYTES: usize = 64 << 10;

let dictionaryEnd = dictionary;
let bytesTaken: f64 = 0;
let entryCount: u64 = 0;
let lastKeyLength: i32 = 0;
let partsEnd = parts;

export function addPart(
  segment: u32,
  count: u32,
  postingsStart: u64,
  postingsBytes: u64,
  positionsStart: u64,
  positionsBytes: u64,
): void {
  const at = writeVarint(writeVarint(writeVarint(partsEnd, segment), count), postingsStart);
  partsEnd = writeVarint(writeVarint(writeVarint(at, postingsBytes), positionsStart), positionsBytes);
}

/** `numbers` are the part's after its segment, as another dictionary has them. */
export function copyPart(segment: u32, numbers: usize, byteCount: usize): void {
  partsEnd = copy(writeVarint(partsEnd, segment), numbers, byteCount);
}

export function writeEntry(key: usize, length: i32, df: u32): void {
  let shared = 0;
  if (entryCount++ % BLOCK_ENTRIES !== 0) shared = sharedLength(lastKey, key, min(length, lastKeyLength));
  else beginBlock(f64(leadingBytes(key, min(length, 6)) >> 16), bytesTaken + f64(dictionaryEnd - dictionary));
  const at = copy(writeVarint(writeVarint(dictionaryEnd, shared), length - shared), key + shared, length - shared);
  dictionaryEnd = copy(writeVarint(writeVarint(at, df), partsEnd - parts), parts, partsEnd - parts);
  copy(lastKey, key, length);
  lastKeyLength = length;
  partsEnd = parts;
  if (dictionaryEnd - dictionary >= CHUNK_BYTES) flushDictionary();
}

export function flushDictionary(): void {
  takeDictionary(dictionaryEnd);
  bytesTaken += f64(dictionaryEnd - dictionary);
  dictionaryEnd = dictionary;
}
