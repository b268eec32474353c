// The files of an external sort.

/** A file of sorted frames, partition after partition. Partition p lies from `offsets[p]` to `offsets[p + 1]`. */
export interface Spill {
  path: string;
  offsets: number[];
  longestFrame: number;
}

/** Sorted frames in a range of a file. */
export interface Run {
  path: string;
  start: number;
  end: number;
  longestFrame: number;
}

/** Each partition's runs. */
export function partitionsOf(spills: Spill[], partitionCount: number): Run[][] {
  return Array.from({ length: partitionCount }, (_, index) =>
    spills.map(({ path, offsets, longestFrame }) => ({
      path,
      start: offsets[index],
      end: offsets[index + 1],
      longestFrame,
    })),
  );
}
