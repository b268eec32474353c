// Zstandard's streams of bits and its tables of finite state entropy (RFC 8878, section 4.1).
// A place in a stream is eight times an address plus a bit. A damaged stream is read up to 16 bytes before its start.
import { damaged } from './history';

/** A word for each of 256 symbols. */
declare const shares: usize;

/** A state is a value of 32 bits, and then these. */
export const STATE_BYTES: usize = 8;
export const EXTRA_BITS: usize = 4;
export const STEP_BITS: usize = 5;
export const NEXT_BASE: usize = 6;

export function bitsAt(place: usize, count: u32): u32 {
  return u32(load<u64>(place >> 3) >> u64(place & 7)) & ((1 << count) - 1);
}

export function highestBit(value: u32): u32 {
  return 31 - clz(value);
}

/** A stream is read backwards, from the highest set bit of its last byte. */
export function streamTop(start: usize, end: usize): usize {
  if (end <= start || !load<u8>(end - 1)) damaged();
  return 8 * (end - 1) + highestBit(load<u8>(end - 1));
}

/** A table is the logarithm of its size, in a slot of its own, and then its states. */
export function tableLog(table: usize): u32 {
  return load<u32>(table);
}

export function stateOf(table: usize, index: u32): usize {
  return table + STATE_BYTES + STATE_BYTES * index;
}

/** -1 stands for less than one state. */
export function setShare(symbol: u32, share: i32): void {
  store<i32>(shares + 4 * symbol, share);
}

/** Each state's value is its symbol. */
export function buildTable(table: usize, log: u32, symbolCount: u32): void {
  const size: u32 = 1 << log;
  let rareFrom = size;
  store<u32>(table, log);
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    if (load<i32>(shares + 4 * symbol) < 0) store<u32>(stateOf(table, --rareFrom), symbol);
  }
  let index: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    const share = load<i32>(shares + 4 * symbol);
    for (let left = share; left > 0; left--) {
      store<u32>(stateOf(table, index), symbol);
      do index = (index + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (index >= rareFrom);
    }
    setShare(symbol, abs(share));
  }
  for (let state = stateOf(table, 0); state < stateOf(table, size); state += STATE_BYTES) {
    const symbol = load<u32>(state);
    const rank = load<u32>(shares + 4 * symbol);
    const bits = log - highestBit(rank);
    setShare(symbol, rank + 1);
    store<u8>(state, bits, STEP_BITS);
    store<u16>(state, (rank << bits) - size, NEXT_BASE);
  }
}

/** Builds the table that is described at `start`, and returns where the description ends. */
export function readTable(table: usize, start: usize, end: usize, largestLog: u32, mostSymbols: u32): usize {
  const log: u32 = 5 + bitsAt(8 * start, 4);
  if (log > largestLog) damaged();
  let place = 8 * start + 4;
  let symbol: u32 = 0;
  for (let left: u32 = 1 << log; left > 0; ) {
    if (symbol >= mostSymbols || place > 8 * end) damaged();
    // The smallest values are written with a bit less.
    const bits = highestBit(left + 1);
    const shortCount: u32 = (2 << bits) - 2 - left;
    let value = bitsAt(place, bits);
    if (value >= shortCount && bitsAt(place++ + bits, 1)) value += (1 << bits) - shortCount;
    place += bits;
    const share = i32(value) - 1;
    setShare(symbol++, share);
    left -= abs(share);
    for (let zeros: u32 = 3; share === 0 && zeros === 3; place += 2) {
      zeros = bitsAt(place, 2);
      if (symbol + zeros > mostSymbols) damaged();
      for (let done: u32 = 0; done < zeros; done++) setShare(symbol++, 0);
    }
  }
  if (place > 8 * end) damaged();
  buildTable(table, log, symbol);
  return (place + 7) >> 3;
}
