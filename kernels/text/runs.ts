// Cuts a slice of text into runs: stretches of bytes that could hold a word. All other bytes become zeros.
import { between, whereIs } from '../common/vectors';

export declare const text: usize;
/** The addresses at which runs start. */
export declare const starts: usize;
/** For each low half of an ASCII byte, a bit for each high half with which it ends a run. Other bytes never do. */
declare const separators: usize;
/** What to add to a capital ASCII letter. */
declare const caseShift: u32;

const HIGH_HALF_BITS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0], 16);

/** Folds 16 bytes where they lie, and tells which of them are in a run. */
function classify(at: usize, separatorBits: v128, highHalfBits: v128, shift: v128): u64 {
  const bytes = v128.load(at);
  const half = i8x16.splat(15);
  const byLowHalf = i8x16.swizzle(separatorBits, v128.and(bytes, half));
  const byHighHalf = i8x16.swizzle(highHalfBits, v128.and(i16x8.shr_u(bytes, 4), half));
  const inRun = i8x16.eq(v128.and(byLowHalf, byHighHalf), i8x16.splat(0));
  const capitals = between(0x41, 0x5a, bytes);
  v128.store(at, v128.and(v128.or(bytes, v128.and(capitals, shift)), inRun));
  return u64(u32(i8x16.bitmask(inRun)));
}

/** Notes the lowest four set bits and returns the others. Notes of bits that are not there are overwritten later. */
function noteFour(to: usize, base: usize, bits: u64): u64 {
  const second = bits & (bits - 1);
  const third = second & (second - 1);
  const fourth = third & (third - 1);
  store<u32>(to, base + u32(ctz(bits)));
  store<u32>(to, base + u32(ctz(second)), 4);
  store<u32>(to, base + u32(ctz(third)), 8);
  store<u32>(to, base + u32(ctz(fourth)), 12);
  return fourth & (fourth - 1);
}

/** The last byte of the slice must be in no run. Returns where the starts end; 16 more follow, which can be read but mean nothing. */
export function findRuns(length: usize): usize {
  const separatorBits = v128.load(separators);
  const highHalfBits = v128.load(HIGH_HALF_BITS);
  const shift = i8x16.splat(i8(caseShift));
  let startsEnd = starts;
  let lastWasInRun: u64 = 0;
  for (let at = text, end = text + length; at < end; at += 64) {
    let inRun = classify(at, separatorBits, highHalfBits, shift);
    inRun |= classify(at + 16, separatorBits, highHalfBits, shift) << 16;
    inRun |= classify(at + 32, separatorBits, highHalfBits, shift) << 32;
    inRun |= classify(at + 48, separatorBits, highHalfBits, shift) << 48;
    if (end - at < 64) inRun &= (u64(1) << u64(end - at)) - 1;
    const startsRun = inRun & ~((inRun << 1) | lastWasInRun);
    lastWasInRun = inRun >> 63;
    // Prose has up to 16 words in 64 bytes, and noting that many is quicker than a loop whose end cannot be predicted.
    let left = noteFour(startsEnd + 16, at, noteFour(startsEnd, at, startsRun));
    left = noteFour(startsEnd + 48, at, noteFour(startsEnd + 32, at, left));
    for (let to = startsEnd + 64; left; to += 16) left = noteFour(to, at, left);
    startsEnd += usize(popcnt(startsRun)) << 2;
  }
  for (let place: usize = 0; place < 64; place += 4) store<u32>(startsEnd + place, text + length);
  return startsEnd;
}

export function runLength(start: usize): i32 {
  let at = start;
  while (!whereIs(0, v128.load(at))) at += 16;
  return i32(at - start) + ctz(whereIs(0, v128.load(at)));
}
