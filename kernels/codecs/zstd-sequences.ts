// The sequences of a Zstandard block: each is some literals and then a match (RFC 8878, section 3.1.1.3.2).
import { copy } from '../common/vectors';
import {
  bitsAt,
  buildTable,
  EXTRA_BITS,
  NEXT_BASE,
  readTable,
  STEP_BITS,
  setShare,
  stateOf,
  streamTop,
  tableLog,
} from './fse';
import { blockLimit, damaged, repeat } from './history';
import { literals, literalsEnd } from './zstd-literals';

declare const literalStates: usize;
declare const offsetStates: usize;
declare const matchStates: usize;

// Of each kind of code: the count of its symbols, its largest table, its standard table's size, count and shares.
const LITERAL_CODE = memory.data<i8>([
  36, 9, 6, 36, 4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1,
  -1, -1,
]);
const OFFSET_CODE = memory.data<i8>([
  32, 8, 5, 29, 1, 1, 1, 1, 1, 1, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1,
]);
const MATCH_CODE = memory.data<i8>([
  53, 9, 6, 53, 1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
  1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1,
]);

// The least length of each symbol that has extra bits, and of one more. Lower symbols stand for one length each.
const LITERAL_LENGTHS = memory.data<u32>([
  16, 18, 20, 22, 24, 28, 32, 40, 48, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 131072,
]);
const MATCH_LENGTHS = memory.data<u32>([
  35, 37, 39, 41, 43, 47, 51, 59, 67, 83, 99, 131, 259, 515, 1027, 2051, 4099, 8195, 16387, 32771, 65539, 131075,
]);

const STANDARD: u32 = 0;
const ONE_SYMBOL: u32 = 1;
const AS_BEFORE: u32 = 3;

const recentOffsets = memory.data(12, 4);
let hasTables = false;

export function forgetSequences(): void {
  store<u32>(recentOffsets, 1);
  store<u32>(recentOffsets, 4, 4);
  store<u32>(recentOffsets, 8, 8);
  hasTables = false;
}

/** Replaces each state's symbol by the least value that it stands for. */
function spellOut(table: usize): void {
  const lengths = table === matchStates ? MATCH_LENGTHS : LITERAL_LENGTHS;
  const shortest: u32 = table === matchStates ? 3 : 0;
  const plainCount = load<u32>(lengths) - shortest;
  for (let index: u32 = 0; index < u32(1 << tableLog(table)); index++) {
    const state = stateOf(table, index);
    const symbol = load<u32>(state);
    let least = symbol + shortest;
    let extraBits: u32 = 0;
    if (table === offsetStates) {
      least = 1 << symbol;
      extraBits = symbol;
    } else if (symbol >= plainCount) {
      const entry = lengths + 4 * (symbol - plainCount);
      least = load<u32>(entry);
      extraBits = ctz(load<u32>(entry, 4) - least);
    }
    store<u32>(state, least);
    store<u8>(state, extraBits, EXTRA_BITS);
  }
}

/** Returns where the table's description ends. */
function chooseTable(table: usize, code: usize, mode: u32, start: usize, limit: usize): usize {
  let end = start;
  if (mode === AS_BEFORE) {
    if (!hasTables) damaged();
    return end;
  }
  if (mode === STANDARD) {
    const count: u32 = load<u8>(code, 3);
    for (let symbol: u32 = 0; symbol < count; symbol++) setShare(symbol, load<i8>(code + symbol, 4));
    buildTable(table, load<u8>(code, 2), count);
  } else if (mode === ONE_SYMBOL) {
    if (load<u8>(start) >= load<u8>(code)) damaged();
    store<u32>(table, 0);
    store<u64>(stateOf(table, 0), load<u8>(end++));
  } else end = readTable(table, start, limit, load<u8>(code, 1), load<u8>(code));
  spellOut(table);
  return end;
}

/** A state's value with its extra bits, which lie at `place`. */
function valueAt(state: usize, place: usize): u32 {
  return load<u32>(state) + bitsAt(place, load<u8>(state, EXTRA_BITS));
}

function nextState(table: usize, state: usize, place: usize): usize {
  return stateOf(table, load<u16>(state, NEXT_BASE) + bitsAt(place, load<u8>(state, STEP_BITS)));
}

/** Values up to 3 name recent offsets. @inline */
function offsetOf(value: u32, literalCount: u32): u32 {
  const latest = load<u32>(recentOffsets);
  let offset = value - 3;
  let rank: u32 = 3;
  if (value <= 3) {
    rank = value - u32(literalCount > 0);
    if (rank === 0) return latest;
    offset = rank === 3 ? latest - 1 : load<u32>(recentOffsets + 4 * rank);
    if (!offset) damaged();
  }
  if (rank > 1) store<u32>(recentOffsets, load<u32>(recentOffsets, 4), 8);
  store<u32>(recentOffsets, latest, 4);
  store<u32>(recentOffsets, offset);
  return offset;
}

function writeLastLiterals(at: usize, literal: usize): usize {
  if (at + (literalsEnd - literal) > blockLimit()) damaged();
  return copy(at, literal, literalsEnd - literal);
}

function run(count: u32, start: usize, end: usize, to: usize): usize {
  const limit = blockLimit();
  let at = to;
  let literal = literals;
  let place = streamTop(start, end) - tableLog(literalStates);
  let literalState = stateOf(literalStates, bitsAt(place, tableLog(literalStates)));
  place -= tableLog(offsetStates);
  let offsetState = stateOf(offsetStates, bitsAt(place, tableLog(offsetStates)));
  place -= tableLog(matchStates);
  let matchState = stateOf(matchStates, bitsAt(place, tableLog(matchStates)));
  for (let left = count; ; ) {
    place -= load<u8>(offsetState, EXTRA_BITS);
    const offsetValue = valueAt(offsetState, place);
    place -= load<u8>(matchState, EXTRA_BITS);
    const length = valueAt(matchState, place);
    place -= load<u8>(literalState, EXTRA_BITS);
    const literalCount = valueAt(literalState, place);
    if (place < 8 * start || literal + literalCount > literalsEnd || at + literalCount + length > limit) damaged();
    at = repeat(copy(at, literal, literalCount), offsetOf(offsetValue, literalCount), length);
    literal += literalCount;
    if (--left === 0) break;
    place -= load<u8>(literalState, STEP_BITS);
    literalState = nextState(literalStates, literalState, place);
    place -= load<u8>(matchState, STEP_BITS);
    matchState = nextState(matchStates, matchState, place);
    place -= load<u8>(offsetState, STEP_BITS);
    offsetState = nextState(offsetStates, offsetState, place);
  }
  if (place !== 8 * start) damaged();
  return writeLastLiterals(at, literal);
}

/** Writes the block at `to`, and returns where it ends. */
export function runSequences(section: usize, end: usize, to: usize): usize {
  let at = section;
  let count: u32 = load<u8>(at++);
  if (count === 255) {
    count = 0x7f00 + load<u16>(at);
    at += 2;
  } else if (count >= 128) count = ((count - 128) << 8) + load<u8>(at++);
  if (count === 0) {
    if (at !== end) damaged();
    return writeLastLiterals(to, literals);
  }
  const modes: u32 = load<u8>(at++);
  if (modes & 3) damaged();
  at = chooseTable(literalStates, LITERAL_CODE, modes >> 6, at, end);
  at = chooseTable(offsetStates, OFFSET_CODE, (modes >> 4) & 3, at, end);
  at = chooseTable(matchStates, MATCH_CODE, (modes >> 2) & 3, at, end);
  hasTables = true;
  return run(count, at, end, to);
}
