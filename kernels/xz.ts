// Unpacks the LZMA2 chunks of an xz block, and computes xz's two CRCs.
import { closeBlock, startHistory } from './codecs/history';
import { decode } from './codecs/lzma';
import { copy } from './common/vectors';

export { openBlock } from './codecs/history';
export { resetModel, setProperties } from './codecs/lzma';

declare const packed: usize;
/** For each of the two CRCs, eight tables of 256 words of 64 bits, so that eight bytes are taken at a time. */
declare const crcTables: usize;
/** Where a CRC is kept between calls. */
declare const crc: usize;

const TABLE_BYTES: usize = 8 * 256;

let position: u32 = 0;
let isEmpty = true;

export function resetDictionary(reachBytes: usize): void {
  startHistory(reachBytes);
  position = 0;
  isEmpty = true;
}

export function unpackChunk(isStored: bool, packedBytes: usize, to: usize, size: usize): void {
  if (isStored) copy(to, packed, size);
  else decode(packed, packed + packedBytes, to, to + size, position, isEmpty);
  closeBlock(to + size);
  position += u32(size);
  isEmpty = false;
}

function entry(tables: usize, table: usize, byte: u64): u64 {
  return load<u64>(tables + TABLE_BYTES * table + 8 * usize(byte & 0xff));
}

function fillTables(tables: usize, polynomial: u64): void {
  for (let byte: usize = 0; byte < 256; byte++) {
    let value = u64(byte);
    for (let table: usize = 0; table < 8; table++) {
      for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? polynomial : 0);
      store<u64>(tables + TABLE_BYTES * table + 8 * byte, value);
    }
  }
}

fillTables(crcTables, 0xedb88320);
fillTables(crcTables + 8 * TABLE_BYTES, (u64(0xc96c5795) << 32) | 0xd7870f42);

/** Goes on from the CRC in its region, which starts as 0. */
export function addToCrc(isWide: bool, start: usize, end: usize): void {
  const tables = crcTables + (isWide ? 8 * TABLE_BYTES : 0);
  const ones = isWide ? u64.MAX_VALUE : u64(u32.MAX_VALUE);
  let value = load<u64>(crc) ^ ones;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const word = value ^ load<u64>(at);
    value = entry(tables, 7, word) ^ entry(tables, 6, word >> 8) ^ entry(tables, 5, word >> 16);
    value ^= entry(tables, 4, word >> 24) ^ entry(tables, 3, word >> 32) ^ entry(tables, 2, word >> 40);
    value ^= entry(tables, 1, word >> 48) ^ entry(tables, 0, word >> 56);
  }
  for (; at < end; at++) value = (value >> 8) ^ entry(tables, 0, value ^ load<u8>(at));
  store<u64>(crc, value ^ ones);
}
