// Decides how the job's input reaches the mappers, and which files must go to the cluster for that.
import { resolve } from 'node:path';
import { isCutAtLines } from '../../formats/input/cuts.ts';
import type { Cut } from '../../lib/task/piece.ts';
import type { SourceFile } from '../inputs.ts';
import { type TableEntry, tableLine } from '../standalone/input-table.ts';

/** A file to make in the job's local folder. */
export type StagedFile =
  { name: string; linkTo: string } | { name: string; joins: SourceFile[] } | { name: string; lines: string[] };

export const UPLOADS = 'uploads';
export const INPUT_TABLE = 'input-table.tsv';

/** Hadoop unpacks files by their suffix, where we go by their content. */
const PACKED_SUFFIX = /\.(gz|bz2|deflate|lz4|snappy|zst|lzo)$/;

/** Opening a file on a cluster takes milliseconds, however small the file is. */
const MOST_FILES_IN_PACK = 5000;

export interface UploadPlan {
  staged: StagedFile[];
  /** Remote files that Hadoop splits in place. */
  inPlace: string[];
  /** Whether the folder of uploads holds any input of the Hadoop job. */
  hasUploads: boolean;
}

export function planUploads(files: SourceFile[], splitBytes: number, cut: Cut): UploadPlan {
  const staged: StagedFile[] = [];
  const table: TableEntry[] = [];
  const inPlace: string[] = [];
  let pack: SourceFile[] = [];
  let packBytes = 0;

  function upload(name: string, parts: SourceFile[]): string {
    const isLink = parts.length === 1 && !parts[0].isStream;
    const path = `${UPLOADS}/${name}`;
    staged.push(isLink ? { name: path, linkTo: resolve(parts[0].path) } : { name: path, joins: parts });
    return name;
  }

  /** A pack holds consecutive files, all local or all remote. Hadoop passes over a name that starts with `_`. */
  function closePack(): void {
    const index = pack[0]?.index ?? 0;
    const marker = `pack-${index}`;
    staged.push({ name: `${UPLOADS}/${marker}`, lines: [] });
    const joined = pack[0]?.isRemote ? undefined : upload(`_files-${index}`, pack);
    for (const file of pack) table.push({ file, stored: joined ?? file.path, size: file.size, marker });
    pack = [];
    packBytes = 0;
  }

  for (const file of files) {
    const isLarge = 2 * file.size >= splitBytes;
    const standsAlone = isLarge || file.isStream;
    if (pack.length > 0 && (standsAlone || file.isRemote !== pack[0].isRemote)) closePack();
    if (isLarge && isCutAtLines(cut) && !PACKED_SUFFIX.test(file.path)) {
      if (file.isRemote) inPlace.push(file.path);
      const stored = file.isRemote ? file.path : upload(`file-${file.index}`, [file]);
      table.push({ file, stored, size: file.size, marker: '' });
      continue;
    }
    pack.push(file);
    packBytes += file.size;
    if (standsAlone || packBytes >= splitBytes || pack.length === MOST_FILES_IN_PACK) closePack();
  }
  if (pack.length > 0 || files.length === 0) closePack();
  const hasUploads = staged.length > 0;
  return { staged: [...staged, { name: INPUT_TABLE, lines: table.map(tableLine) }], inPlace, hasUploads };
}
