// Finds the meanings of all runs that lie in their home slot, and leaves the others UNKNOWN. Whether a run does cannot
// be predicted, so nothing here branches on it. Each loop is short, so that the processor waits for many misses at once.
import {
  fetchEntries,
  HASH_MIXER,
  HASH_WEIGHTS,
  highKeyOf,
  LONGEST_SHORT_NAME,
  slotBits,
  slots,
  VALUE,
} from '../common/names';
import { firstBytes, whereIs } from '../common/vectors';
import { starts } from './runs';

/** For each run: its home slot, then the entry that is there, and then its meaning. */
export declare const meanings: usize;
/** For each run, its key: one vector, or two if the keys are wide. */
declare const keys: usize;

/** Stores a run's key, and returns four parts of its weighted sum. A run too long for the key gets only zeros. @inline */
function weighKey(run: usize, key: usize, isWide: bool, weights: v128, highWeights: v128): v128 {
  const zeros = whereIs(0, v128.load(run)) | (isWide ? whereIs(0, v128.load(run, 16)) << 16 : 0);
  // With no zero among them, `ctz` is 32.
  const length = ctz(isWide ? zeros & ((2 << LONGEST_SHORT_NAME) - 1) : zeros) & 31;
  const low = firstBytes(run, length);
  v128.store(key, low);
  if (!isWide) return i32x4.dot_i16x8_s(low, weights);
  const high = firstBytes(run + 16, length - 16);
  v128.store(key, high, 16);
  return i32x4.add(i32x4.dot_i16x8_s(low, weights), i32x4.dot_i16x8_s(high, highWeights));
}

function addPairs(a: v128, b: v128): v128 {
  return i32x4.add(i32x4.shuffle(a, b, 0, 2, 4, 6), i32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** @inline */
function findHomes(end: usize, isWide: bool): void {
  const step: usize = isWide ? 32 : 16;
  const weights = v128.load(HASH_WEIGHTS);
  const highWeights = v128.load(HASH_WEIGHTS, 16);
  const table = i32x4.splat(i32(slots));
  const shift = 32 - slotBits;
  for (let place = meanings, start = starts, key = keys; place < end; place += 16, start += 16, key += 4 * step) {
    const firstTwo = addPairs(
      weighKey(load<u32>(start), key, isWide, weights, highWeights),
      weighKey(load<u32>(start, 4), key + step, isWide, weights, highWeights),
    );
    const lastTwo = addPairs(
      weighKey(load<u32>(start, 8), key + 2 * step, isWide, weights, highWeights),
      weighKey(load<u32>(start, 12), key + 3 * step, isWide, weights, highWeights),
    );
    const hashes = i32x4.mul(addPairs(firstTwo, lastTwo), i32x4.splat(HASH_MIXER));
    v128.store(place, i32x4.add(table, i32x4.shl(i32x4.shr_u(hashes, shift), 2)));
  }
}

function meaningIn(entry: usize, key: usize, isWide: bool): i32 {
  const lowDifference = v128.xor(v128.load(entry), v128.load(key));
  const difference = isWide ? v128.or(lowDifference, v128.xor(highKeyOf(entry), v128.load(key, 16))) : lowDifference;
  return load<i32>(entry, VALUE) & (i32(v128.any_true(difference)) - 1);
}

/** @inline */
function readMeanings(end: usize, isWide: bool): void {
  const step: usize = isWide ? 32 : 16;
  for (let place = meanings, key = keys; place < end; place += 16, key += 4 * step) {
    store<i32>(place, meaningIn(load<u32>(place), key, isWide));
    store<i32>(place, meaningIn(load<u32>(place, 4), key + step, isWide), 4);
    store<i32>(place, meaningIn(load<u32>(place, 8), key + 2 * step, isWide), 8);
    store<i32>(place, meaningIn(load<u32>(place, 12), key + 3 * step, isWide), 12);
  }
}

/** Narrow keys take runs of up to 15 bytes, and are quicker. Each call has a constant, so that it gets code of its own. */
export function lookUpRuns(end: usize, isWide: bool): void {
  if (isWide) findHomes(end, true);
  else findHomes(end, false);
  fetchEntries(meanings, end);
  if (isWide) readMeanings(end, true);
  else readMeanings(end, false);
}
