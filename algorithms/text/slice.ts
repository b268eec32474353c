// The scanner's inner loops, over one slice of text at a time. Where words end and whether they are known cannot be
// predicted, so these loops do not branch on either.
import { type ByteMap, hashWords, KEY_MASKS } from '../../lib/bytes/byte-map.ts';
import { Span } from '../../lib/bytes/span.ts';
import { KIB } from '../../lib/units.ts';

/** Small enough to stay in the first-level cache. */
export const SLICE_BYTES = 8 * KIB;

export interface Slice {
  /** The slice, folded. */
  text: Span;
  /** Where each run starts and ends. */
  edges: Int32Array;
  /** After `lookUp`: the terms of the runs that were found at once, and the places in `edges` of the others. */
  terms: Int32Array;
  misses: Int32Array;
  missCount: number;
  /** Takes in a slice and returns its count of edges. `folding` gives each byte as in a run, or 0 if it ends one. */
  cut(folding: Uint8Array, bytes: Buffer, start: number, end: number): number;
  /** Tries each run's home slot, and returns the count of terms. */
  lookUp(meanings: ByteMap, edgeCount: number): number;
}

let shared: Slice | undefined;

/** One for the process: V8 compiles the arrays of a closure that is made once as constants, which doubles the speed. */
export function sharedSlice(): Slice {
  shared ??= createSlice();
  return shared;
}

function createSlice(): Slice {
  const text = new Span(SLICE_BYTES + 64);
  const { view } = text;
  const words = new Int32Array(text.bytes.buffer);
  const edges = new Int32Array(SLICE_BYTES + 64);
  const terms = new Int32Array(SLICE_BYTES / 2 + 1);
  const misses = new Int32Array(SLICE_BYTES / 2 + 1);
  const keys = new Int32Array(2 * SLICE_BYTES + 8);
  const masks = KEY_MASKS;
  /** For any two bytes: both folded, and above them a bit for each that belongs to a run. */
  const pairs = new Int32Array(1 << 16);
  let pairedFolding: Uint8Array | undefined;

  function pairUp(folding: Uint8Array): void {
    for (let pair = 0; pair < pairs.length; pair++) {
      const low = folding[pair & 0xff];
      const high = folding[pair >> 8];
      pairs[pair] = low | (high << 8) | (low ? 1 << 16 : 0) | (high ? 1 << 17 : 0);
    }
    pairedFolding = folding;
  }

  function cut(folding: Uint8Array, bytes: Buffer, start: number, end: number): number {
    if (folding !== pairedFolding) pairUp(folding);
    const length = bytes.copy(text.bytes, 0, start, end);
    text.bytes[length] = 0;
    let count = findEdges(length);
    while (count > 0 && edges[count - 1] > length) count--;
    return count;
  }

  /** Folds 32 bytes, gathers a bit for each, and reads the edges off where the bits change. */
  function findEdges(length: number): number {
    let count = 0;
    let carry = 0;
    for (let base = 0; base <= length; base = (base + 32) | 0) {
      let inRun = 0;
      for (let shift = 0, at = base >> 2; shift < 32; shift = (shift + 4) | 0, at = (at + 1) | 0) {
        const low = pairs[words[at] & 0xffff];
        const high = pairs[words[at] >>> 16];
        words[at] = (low & 0xffff) | (high << 16);
        inRun |= ((low >>> 16) | ((high >>> 16) << 2)) << shift;
      }
      for (let changes = inRun ^ ((inRun << 1) | carry); changes !== 0; count = (count + 1) | 0) {
        const lowest = changes & (-changes | 0);
        edges[count] = (base + 31 - Math.clz32(lowest)) | 0;
        changes ^= lowest;
      }
      carry = inRun >>> 31;
    }
    return count;
  }

  /** Notes each run's three words and its home slot. A run too long for them gets words that no slot holds. */
  function hashRuns(edgeCount: number, shift: number): void {
    for (let edge = 0; edge < edgeCount; edge = (edge + 2) | 0) {
      const start = edges[edge];
      const beyond = (edges[edge | 1] - start - 12) | 0;
      const mask = (12 + (beyond & (beyond >> 31))) << 2;
      const first = view.getInt32(start, true) & masks[mask];
      const second = view.getInt32((start + 4) | 0, true) & masks[mask | 1];
      const third = (view.getInt32((start + 8) | 0, true) & masks[mask | 2] & 0xffffff) | ((~beyond >>> 31) << 24);
      const key = edge << 1;
      keys[key] = first;
      keys[key | 1] = second;
      keys[key | 2] = third;
      keys[key | 3] = (hashWords(first, second, third) >>> shift) << 2;
    }
  }

  /** In so short a loop the processor waits for many slots at once. */
  function fetchMeanings(slots: Int32Array, edgeCount: number): void {
    for (let edge = 0; edge < edgeCount; edge = (edge + 2) | 0) terms[edge >> 1] = slots[keys[(edge << 1) | 3] | 3];
  }

  function lookUp({ slots, shift }: ByteMap, edgeCount: number): number {
    hashRuns(edgeCount, shift);
    fetchMeanings(slots, edgeCount);
    let termCount = 0;
    let missCount = 0;
    for (let edge = 0; edge < edgeCount; edge = (edge + 2) | 0) {
      const key = edge << 1;
      const slot = keys[key | 3];
      const meaning = terms[edge >> 1];
      const difference =
        (slots[slot] ^ keys[key]) | (slots[slot | 1] ^ keys[key | 1]) | (slots[slot | 2] ^ keys[key | 2]);
      // Lists, whose meanings are below -1, are left to the caller too.
      const isMiss = (difference | (-difference | 0) | ((meaning + 1) | 0)) >>> 31;
      terms[termCount] = meaning;
      termCount = (termCount + ((isMiss | (meaning >>> 31)) ^ 1)) | 0;
      misses[missCount] = edge;
      missCount = (missCount + isMiss) | 0;
    }
    slice.missCount = missCount;
    return termCount;
  }

  const slice: Slice = { text, edges, terms, misses, missCount: 0, cut, lookUp };
  return slice;
}
