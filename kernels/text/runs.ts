// Cuts a slice of text into runs: stretches of bytes that could hold a word.
import { between } from '../common/vectors';

export declare const text: usize;
/** The addresses at which runs start and end, in turn. */
export declare const edges: usize;
/** For each low half of an ASCII byte, a bit for each high half with which it ends a run. Other bytes never do. */
declare const separators: usize;
/** What to add to a capital ASCII letter. */
declare const caseShift: u32;

/** Folds 16 bytes where they lie, and tells which of them are in a run. */
function classify(at: usize, separatorBits: v128, highHalfBits: v128, shift: v128): u64 {
  const bytes = v128.load(at);
  const half = i8x16.splat(15);
  const byLowHalf = i8x16.swizzle(separatorBits, v128.and(bytes, half));
  const byHighHalf = i8x16.swizzle(highHalfBits, v128.and(i16x8.shr_u(bytes, 4), half));
  const inRun = i8x16.eq(v128.and(byLowHalf, byHighHalf), i8x16.splat(0));
  const capitals = between(0x41, 0x5a, bytes);
  v128.store(at, v128.or(bytes, v128.and(capitals, shift)));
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

/** Returns where the edges end. A run that reaches the end of the slice ends there. */
export function findRuns(length: usize): usize {
  const separatorBits = v128.load(separators);
  const highHalfBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const shift = i8x16.splat(i8(caseShift));
  let edgesEnd = edges;
  let lastWasInRun: u64 = 0;
  for (let at = text, end = text + length; at <= end; at += 64) {
    let inRun = classify(at, separatorBits, highHalfBits, shift);
    inRun |= classify(at + 16, separatorBits, highHalfBits, shift) << 16;
    inRun |= classify(at + 32, separatorBits, highHalfBits, shift) << 32;
    inRun |= classify(at + 48, separatorBits, highHalfBits, shift) << 48;
    if (end - at < 64) inRun &= (u64(1) << u64(end - at)) - 1;
    const changes = inRun ^ ((inRun << 1) | lastWasInRun);
    lastWasInRun = inRun >> 63;
    // Prose has up to 28 edges in 64 bytes, and noting that many is quicker than a loop whose end cannot be predicted.
    let left = noteFour(edgesEnd + 32, at, noteFour(edgesEnd + 16, at, noteFour(edgesEnd, at, changes)));
    left = noteFour(edgesEnd + 64, at, noteFour(edgesEnd + 48, at, left));
    left = noteFour(edgesEnd + 96, at, noteFour(edgesEnd + 80, at, left));
    for (let to = edgesEnd + 112; left; to += 16) left = noteFour(to, at, left);
    edgesEnd += usize(popcnt(changes)) << 2;
  }
  return edgesEnd;
}
