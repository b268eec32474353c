// A kernel's memory is its constants, and then regions whose sizes are fixed when it starts. A page counts as memory
// only once it is touched, so a region is as large as its worst case.

export const STATIC_BYTES = 4096;

/** Vector loops may read and write this far past a region's content. */
const PADDING_BYTES = 128;

/** Follows each region's padding. In a checked kernel it is filled with FENCE_WORD, which no access may meet. */
export const FENCE_BYTES = 448;
export const FENCE_WORD = 0x7fc3_feed_c1fe_dc0fn;

export interface Layout<Region extends string> {
  addresses: Record<Region, number>;
  fences: number[];
  totalBytes: number;
}

export function layOut<Region extends string>(sizes: Record<Region, number>): Layout<Region> {
  const layout = { addresses: {} as Record<Region, number>, fences: [] as number[], totalBytes: STATIC_BYTES };
  for (const region of Object.keys(sizes) as Region[]) {
    layout.addresses[region] = layout.totalBytes;
    layout.totalBytes += 64 * Math.ceil(sizes[region] / 64) + PADDING_BYTES + FENCE_BYTES;
    layout.fences.push(layout.totalBytes - FENCE_BYTES);
  }
  // Addresses cross into JavaScript as signed 32-bit numbers.
  if (layout.totalBytes >= 2 ** 31) throw new Error(`a kernel cannot have ${layout.totalBytes} bytes of memory`);
  return layout;
}
