// Reads a bzip2 block's Huffman codes, and undoes its runs of zeros and its moves to the front.
// A place is eight times an address plus a bit, the highest bit of a byte first.

/** These two throw. */
export declare function damaged(): void;
declare function ranOut(): void;

/** A word for each byte of the block. */
export declare const block: usize;
/** How often each byte occurs. */
export declare const counts: usize;
/** The bytes in use, the latest first. */
declare const front: usize;
/** Which table codes each group of symbols. */
declare const selectors: usize;
declare const lengths: usize;
declare const tables: usize;

const GROUP_SYMBOLS = 50;
const LONGEST_CODE: u32 = 20;
const QUICK_BITS: u32 = 10;

// A table starts with 32 * symbol + length for each value of the next QUICK_BITS bits, or 0 if the code is longer.
/** For each length: where its codes end, if all are padded to the longest, and how many symbols have come by then. */
const ENDS: usize = 2 << QUICK_BITS;
/** The symbols in the order of their codes. */
const SYMBOLS: usize = ENDS + 8 * (LONGEST_CODE + 1);
const TABLE_BYTES: usize = 4096;

export let place: usize = 0;
let limit: usize = 0;

export function seek(to: usize, end: usize): void {
  place = to;
  limit = end;
}

function peekBits(count: u32): u32 {
  return u32((bswap<u64>(load<u64>(place >> 3)) << u64(place & 7)) >> u64(64 - count));
}

function skipBits(count: u32): void {
  place += count;
  if (place > limit) ranOut();
}

export function readBits(count: u32): u32 {
  const value = peekBits(count);
  skipBits(count);
  return value;
}

/** Returns their count. */
function readBytesInUse(): u32 {
  let count: u32 = 0;
  const rows = readBits(16);
  for (let byte: u32 = 0; byte < 256; byte++) {
    if (rows & (0x8000 >> (byte >> 4)) && readBits(1)) store<u8>(front + count++, byte);
  }
  return count;
}

function readSelectors(count: u32, tableCount: u32): void {
  // Four bits for each table, the latest lowest.
  let order: u32 = 0x543210;
  for (let index: u32 = 0; index < count; index++) {
    let shift: u32 = 0;
    for (; readBits(1); shift += 4) if (shift + 4 >= 4 * tableCount) damaged();
    const table = (order >> shift) & 15;
    order = (order & (u32.MAX_VALUE << (shift + 4))) | ((order & ((1 << shift) - 1)) << 4) | table;
    store<u8>(selectors + index, table);
  }
}

function readTable(table: usize, symbolCount: u32): void {
  for (let symbol: u32 = 0, length = readBits(5); symbol < symbolCount; symbol++) {
    while (length - 1 < LONGEST_CODE && readBits(1)) length += 1 - 2 * readBits(1);
    if (length - 1 >= LONGEST_CODE) damaged();
    store<u8>(lengths + symbol, length);
  }
  memory.fill(table, 0, ENDS);
  let code: u32 = 0;
  let rank: u32 = 0;
  for (let length: u32 = 1; length <= LONGEST_CODE; length++) {
    for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
      if (u32(load<u8>(lengths + symbol)) !== length) continue;
      const next = code + (1 << (LONGEST_CODE - length));
      if (next > 1 << LONGEST_CODE) damaged();
      const quickEnd = length <= QUICK_BITS ? next >> (LONGEST_CODE - QUICK_BITS) : 0;
      for (let quick = code >> (LONGEST_CODE - QUICK_BITS); quick < quickEnd; quick++)
        store<u16>(table + 2 * quick, 32 * symbol + length);
      store<u16>(table + SYMBOLS + 2 * rank++, symbol);
      code = next;
    }
    store<u32>(table + ENDS + 8 * length, code);
    store<u32>(table + ENDS + 8 * length, rank, 4);
  }
}

function readLongSymbol(table: usize): u32 {
  const code = peekBits(LONGEST_CODE);
  let length = QUICK_BITS + 1;
  while (length <= LONGEST_CODE && code >= load<u32>(table + ENDS + 8 * length)) length++;
  skipBits(length);
  if (length > LONGEST_CODE) damaged();
  const end = table + ENDS + 8 * length;
  return load<u16>(
    table + SYMBOLS + 2 * (load<u32>(end, 4) - 1 - ((load<u32>(end) - 1 - code) >> (LONGEST_CODE - length))),
  );
}

/** @inline */
function readSymbol(table: usize): u32 {
  const quick: u32 = load<u16>(table + 2 * peekBits(QUICK_BITS));
  if (!quick) return readLongSymbol(table);
  skipBits(quick & 31);
  return quick >> 5;
}

/** @inline */
function moveToFront(rank: u32): void {
  const byte = load<u8>(front + rank);
  let left = rank;
  for (; left >= 16; left -= 16) v128.store(front + left - 15, v128.load(front + left - 16));
  const first = v128.load(front);
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const isMoved = i8x16.le_s(lanes, i8x16.splat(i8(left)));
  // A lane that is moved takes the one before it, since a true comparison is -1.
  v128.store(front, i8x16.replace_lane(i8x16.swizzle(first, i8x16.add(lanes, isMoved)), 0, byte));
}

/** Fills `block` and `counts`, and returns the count of bytes. */
export function readSymbols(mostBytes: u32): u32 {
  const endSymbol = readBytesInUse() + 1;
  const tableCount = readBits(3);
  const groupCount = readBits(15);
  if (endSymbol < 2 || tableCount < 2 || tableCount > 6) damaged();
  readSelectors(groupCount, tableCount);
  for (let index: u32 = 0; index < tableCount; index++) readTable(tables + TABLE_BYTES * index, endSymbol + 1);
  memory.fill(counts, 0, 4 * 256);
  let size: u32 = 0;
  // Symbols 0 and 1 are the digits, worth 1 and 2, of how often the front byte is repeated.
  let digit: u32 = 0;
  for (let group: u32 = 0; group < groupCount; group++) {
    const table = tables + TABLE_BYTES * load<u8>(selectors + group);
    for (let left = GROUP_SYMBOLS; left > 0; left--) {
      const symbol = readSymbol(table);
      let times: u32 = 1;
      if (symbol < 2) times = (symbol + 1) << digit++;
      else {
        if (symbol === endSymbol) return size;
        moveToFront(symbol - 1);
        digit = 0;
      }
      if (size + times > mostBytes) damaged();
      const byte: u32 = load<u8>(front);
      store<u32>(counts + 4 * byte, load<u32>(counts + 4 * byte) + times);
      for (let done: u32 = 0; done < times; done += 4) v128.store(block + 4 * (size + done), i32x4.splat(byte));
      size += times;
    }
  }
  damaged();
  return 0;
}
