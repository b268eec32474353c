// The literals of a Zstandard block, and their Huffman codes (RFC 8878, sections 3.1.1.3.1 and 4.2).
import { copy } from '../common/vectors';
import { bitsAt, highestBit, NEXT_BASE, readTable, STEP_BITS, stateOf, streamTop, tableLog } from './fse';
import { damaged } from './history';

export declare const literals: usize;
declare const largestBlock: usize;
declare const weights: usize;
declare const weightStates: usize;
/** For each value of the next LONGEST_CODE bits, the length of the code that they start with, and its byte. */
declare const codes: usize;

const LONGEST_CODE: u32 = 11;
const RAW: u32 = 0;
const RUN: u32 = 1;
const NEW_CODES: u32 = 2;

export let literalsEnd: usize = 0;
let hasCodes = false;

export function forgetCodes(): void {
  hasCodes = false;
}

/** Two states take turns until the stream runs out. Returns the count of weights. */
function unpackWeights(start: usize, end: usize): u32 {
  const stream = readTable(weightStates, start, end, 6, LONGEST_CODE + 1);
  const log = tableLog(weightStates);
  let place = streamTop(stream, end) - 2 * log;
  if (place < 8 * stream) damaged();
  let state = stateOf(weightStates, bitsAt(place + log, log));
  let other = stateOf(weightStates, bitsAt(place, log));
  let count: u32 = 0;
  while (place >= 8 * stream) {
    if (count >= 254) damaged();
    store<u8>(weights + count++, load<u32>(state));
    const bits: u32 = load<u8>(state, STEP_BITS);
    place -= bits;
    const next = stateOf(weightStates, load<u16>(state, NEXT_BASE) + bitsAt(place, bits));
    state = other;
    other = next;
  }
  store<u8>(weights + count, load<u32>(state));
  return count + 1;
}

/** Returns where their description ends. */
function readCodes(start: usize, limit: usize): usize {
  const header: u32 = load<u8>(start);
  const end = start + 1 + (header < 128 ? header : (header - 126) >> 1);
  if (end > limit) damaged();
  const count = header < 128 ? unpackWeights(start + 1, end) : header - 127;
  let total: u32 = 0;
  for (let symbol: u32 = 0; symbol < count; symbol++) {
    if (header >= 128) store<u8>(weights + symbol, bitsAt(8 * (start + 1) + 4 * (symbol ^ 1), 4));
    const weight: u32 = load<u8>(weights + symbol);
    if (weight) total += 1 << (weight - 1);
  }
  // The last weight is the one that makes the total a power of two.
  const longest = highestBit(total) + 1;
  const rest: u32 = (1 << longest) - total;
  if (!total || longest > LONGEST_CODE || popcnt(rest) !== 1) damaged();
  store<u8>(weights + count, highestBit(rest) + 1);
  let entry = codes;
  for (let weight: u32 = 1; weight <= longest; weight++) {
    const length = longest + 1 - weight;
    for (let symbol: u32 = 0; symbol <= count; symbol++) {
      if (u32(load<u8>(weights + symbol)) !== weight) continue;
      for (const last = entry + (2 << (LONGEST_CODE - length)); entry < last; entry += 2)
        store<u16>(entry, length | (symbol << 8));
    }
  }
  hasCodes = true;
  return end;
}

function decodeStream(start: usize, end: usize, to: usize, toEnd: usize): void {
  let place = streamTop(start, end);
  for (let at = to; at < toEnd && place >= 8 * start; ) {
    // One load holds five codes, the first of them highest.
    let bits = load<u64>((place >> 3) - 7) << u64(8 - (place & 7));
    for (const last = min(toEnd, at + 5); at < last; at++) {
      const code: u32 = load<u16>(codes + 2 * usize(bits >> u64(64 - LONGEST_CODE)));
      store<u8>(at, code >> 8);
      bits <<= u64(code);
      place -= code & 0xff;
    }
  }
  if (place !== 8 * start) damaged();
}

function decodeFourStreams(sizes: usize, end: usize): void {
  const quarter = (literalsEnd - literals + 3) >> 2;
  let start = sizes + 6;
  let to = literals;
  if (to + 3 * quarter > literalsEnd) damaged();
  for (let size = sizes; size < sizes + 6; size += 2) {
    const next = start + load<u16>(size);
    if (next > end) damaged();
    decodeStream(start, next, to, to + quarter);
    start = next;
    to += quarter;
  }
  decodeStream(start, end, to, literalsEnd);
}

/** Returns where their section ends. */
export function readLiterals(section: usize, limit: usize): usize {
  const kind = bitsAt(8 * section, 2);
  const form = bitsAt(8 * section + 2, 2);
  const isCoded = kind >= NEW_CODES;
  const sizeBits: u32 = isCoded ? max<u32>(10, 6 + 4 * form) : form & 1 ? 8 + 4 * form : 5;
  const sizePlace: usize = 8 * section + (sizeBits === 5 ? 3 : 4);
  const size = bitsAt(sizePlace, sizeBits);
  let start = (sizePlace + (isCoded ? 2 * sizeBits : sizeBits)) >> 3;
  const end = start + (isCoded ? bitsAt(sizePlace + sizeBits, sizeBits) : kind === RUN ? 1 : size);
  if (size > largestBlock || end > limit) damaged();
  literalsEnd = literals + size;
  if (kind === RAW) copy(literals, start, size);
  if (kind === RUN) memory.fill(literals, load<u8>(start), size);
  if (!isCoded) return end;
  if (kind === NEW_CODES) start = readCodes(start, end);
  if (!hasCodes) damaged();
  if (form === 0) decodeStream(start, end, literals, literalsEnd);
  else decodeFourStreams(start, end);
  return end;
}
