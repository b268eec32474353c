// Cuts a stage's input into splits, one for each map task. A split is a run of consecutive ranges in input order.

import { canCut } from '../../formats/input/cuts.ts';
import { HEAD_BYTES } from '../../formats/input/sniff.ts';
import { readFile } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import type { Cut, FileRange, InputFile } from '../../lib/task/piece.ts';
import { KIB, MIB } from '../../lib/units.ts';

export type SizedFile = InputFile & { size: number };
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

/** A split ends with the line, or the uncuttable file, that fills it. There is always at least one split. */
export function planSplits(files: SizedFile[], splitBytes: number, cut: Cut): Split[] {
  const splits: Split[] = [[]];
  let room = splitBytes;
  for (const file of files) {
    let isCuttable: boolean | undefined;
    let start = 0;
    do {
      if (room <= 0 || splits[splits.length - 1].length === MOST_FILES_IN_SPLIT) {
        splits.push([]);
        room = splitBytes;
      }
      const overflows = start + room < file.size;
      if (overflows) isCuttable ??= cut !== 'never' && canCut(readHead(file, HEAD_BYTES), file, cut);
      const end = overflows && isCuttable ? lineEndAfter(file, start + room - 1) : file.size;
      splits[splits.length - 1].push({ file, start, end, isPartial: end - start < file.size });
      room -= end - start;
      start = end;
    } while (start < file.size);
  }
  return splits;
}

export function readHead(file: SizedFile, length: number): Buffer {
  const [head = Buffer.alloc(0)] = readFile(file.location ?? file.path, 0, Math.min(file.size, length));
  return head;
}

function lineEndAfter(file: SizedFile, position: number): number {
  let at = position;
  for (const chunk of readFile(file.location ?? file.path, position, file.size, 16 * KIB)) {
    const found = chunk.indexOf(LF);
    if (found >= 0) return at + found + 1;
    at += chunk.length;
  }
  return file.size;
}

export function describeSplit(split: Split): string {
  if (split.length === 0) return 'none';
  const [first, last] = [split[0], split[split.length - 1]].map(({ file, start, end, isPartial }) =>
    isPartial ? `${file.path} (bytes ${start} to ${end})` : file.path,
  );
  return split.length === 1 ? first : `${split.length} files, from ${first} to ${last}`;
}
