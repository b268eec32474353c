// Cuts a stage's input into splits, one for each map task. A split is a run of consecutive ranges in input order.

import type { FileRange } from '../../lib/task/piece.ts';
import { MIB } from '../../lib/units.ts';
import { type CutFinder, type Cutting, cutFinder, type SizedFile } from './cut-points.ts';

export type Split = Required<FileRange>[];

/** Below this, starting another worker costs more than it saves. */
export const LEAST_SHARE_BYTES = 2 * MIB;

/** Keeps a task's description small when files are tiny. */
const MOST_FILES_IN_SPLIT = 5000;

/** At most `largestBytes`, and such that the workers get equally many splits. */
export function evenSplitBytes(totalBytes: number, largestBytes: number, workers: number): number {
  const rounds = Math.ceil(totalBytes / largestBytes / workers) || 1;
  return Math.min(largestBytes, Math.max(LEAST_SHARE_BYTES, Math.ceil(totalBytes / (rounds * workers))));
}

/** A split ends with the line, the record or the uncuttable file, that fills it. There is always at least one split. */
export function planSplits(files: SizedFile[], splitBytes: number, cutting: Cutting): Split[] {
  const splits: Split[] = [[]];
  let room = splitBytes;
  for (const file of files) {
    let findCut: CutFinder | undefined;
    let start = 0;
    do {
      if (room <= 0 || splits[splits.length - 1].length === MOST_FILES_IN_SPLIT) {
        splits.push([]);
        room = splitBytes;
      }
      const overflows = start + room < file.size;
      if (overflows) findCut ??= cutFinder(file, cutting);
      const end = overflows && findCut ? findCut(start + room - 1) : file.size;
      splits[splits.length - 1].push({ file, start, end, isPartial: end - start < file.size });
      room -= end - start;
      start = end;
    } while (start < file.size);
  }
  return splits;
}

export function describeSplit(split: Split): string {
  if (split.length === 0) return 'none';
  const [first, last] = [split[0], split[split.length - 1]].map(({ file, start, end, isPartial }) =>
    isPartial ? `${file.path} (bytes ${start} to ${end})` : file.path,
  );
  return split.length === 1 ? first : `${split.length} files, from ${first} to ${last}`;
}
