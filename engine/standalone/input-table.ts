// The side file that tells a Hadoop mapper what its input stands for. There is a line for each file, in input order.
//
// A large file is an input of the Hadoop job, which splits it. Small files, and those that cannot be split, are packed:
// the job's input for a pack is an empty marker file, and the task that gets the marker fetches the pack's files.

import { escapeField } from '../../lib/records/escape.ts';
import { readSideFile } from '../../lib/task/input-list.ts';
import type { InputFile } from '../../lib/task/piece.ts';

export interface TableEntry {
  file: InputFile;
  /** A URI, or a name in the folder of uploads. Small uploads share one file. */
  stored: string;
  size: number;
  /** The name of its pack's marker, or empty if Hadoop splits it. */
  marker: string;
}

export function tableLine({ file, stored, size, marker }: TableEntry): string {
  return [file.path, file.id, file.isNamed ? 'named' : 'found', stored, String(size), marker]
    .map(escapeField)
    .join('\t');
}

export function readTable(path: string): TableEntry[] {
  return readSideFile(path).map(([path, id, origin, stored, size, marker], index) => ({
    file: { index, id, path, isNamed: origin === 'named' },
    stored,
    size: Number(size),
    marker,
  }));
}
