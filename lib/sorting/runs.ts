// The files of an external sort.

/** Sorted frames in a file, partition after partition. Partition p lies from `offsets[p]` to `offsets[p + 1]`. */
export interface Spill {
  path: string;
  offsets: number[];
  /** Any marks lie between the last partition and here. */
  end: number;
  longestFrame: number;
}

/** Sorted frames in a range of a file. */
export interface Run {
  path: string;
  start: number;
  end: number;
  longestFrame: number;
}

export function frameBytesIn({ offsets }: Spill): number {
  return offsets[offsets.length - 1] - offsets[0];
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
