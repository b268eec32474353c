// What the sources in kernels/common/ declare, for the kernels that are made with them.
import { KIB } from '../units.ts';
import type { Kernel } from './kernel.ts';

/** For radix-sort.ts. */
export const SORTING_BYTES_PER_ITEM = 32;

export function sortingRegions(mostItems: number) {
  return { items: 16 * mostItems, spareItems: 16 * mostItems, ties: 6 * mostItems + 12, buckets: 11 * 48 * KIB };
}

/** For names.ts: an entry, and up to eight slots. */
export const BYTES_PER_NAME = 64;

/** The place in an entry of a word that starts as 0, and is the owner's to use. */
export const COUNT_IN_ENTRY = 28;

export function nameRegions(mostNames: number, heapBytes: number) {
  return { entries: 32 * mostNames, slots: Math.max(32 * mostNames, 4096 * KIB), heap: heapBytes };
}

/** For output.ts. */
export function outputRegion(longestLineBytes: number) {
  return { output: 129 * KIB + longestLineBytes };
}

export function outputImport(kernel: () => Kernel<never, 'output'>, take: (lines: Buffer, lineCount: number) => void) {
  return { emit: (end: number, lineCount: number) => take(kernel().read('output', end), lineCount) };
}

/** For shortest.ts. */
export const NUMBER_REGION = { numberTexts: 48 << 12 };

export function numberImport(kernel: () => Kernel<never, never>) {
  return {
    writeAnyNumber: (at: number, value: number) => at + kernel().memory.bytes.write(String(value), at, 'latin1'),
  };
}
