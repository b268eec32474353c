// Where in a file the next task may start.
import { canCut } from '../../formats/input/cuts.ts';
import { BadRecord } from '../../formats/input/read-text.ts';
import { HEAD_BYTES } from '../../formats/input/sniff.ts';
import { RowCutter } from '../../formats/tables/row-cutter.ts';
import { readFile } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import type { Pipeline } from '../../lib/pipeline.ts';
import type { InputFile } from '../../lib/task/piece.ts';
import { KIB } from '../../lib/units.ts';

export type SizedFile = InputFile & { size: number };
export type Cutting = Pick<Pipeline, 'cut' | 'separators'>;

/** Returns the first such place after a position, or the file's size. Positions must rise from call to call. */
export type CutFinder = (position: number) => number;

export function readHead(file: SizedFile, length: number): Buffer {
  const [head = Buffer.alloc(0)] = readFile(file.location ?? file.path, 0, Math.min(file.size, length));
  return head;
}

export function cutFinder(file: SizedFile, { cut, separators }: Cutting): CutFinder {
  const nowhere = () => file.size;
  const head = cut === 'never' ? Buffer.alloc(0) : readHead(file, HEAD_BYTES);
  if (!canCut(head, file, cut)) return nowhere;
  if (cut === 'paragraphs') return (position) => endOfFirst(file, position, blankLineEnd);
  const separator = cut === 'records' ? separators?.[file.index] : '';
  if (separator === '') return (position) => endOfFirst(file, position, lineEnd);
  // Tasks count the lines above their piece by LF, and read a table with spaces only after changing its bytes.
  if (separator === undefined || separator[0] === ' ' || /\r[^\n]/.test(head.toString('latin1'))) return nowhere;
  return rowEndFinder(file, separator, head.toString('utf8', 0, 3) === '\ufeff' ? 3 : 0);
}

function lineEnd(chunk: Buffer): number {
  return chunk.indexOf(LF) + 1;
}

function blankLineEnd(chunk: Buffer): number {
  const found = /\n[ \t\r]*\n/.exec(chunk.toString('latin1'));
  return found ? found.index + found[0].length : 0;
}

function endOfFirst(file: SizedFile, position: number, endIn: (chunk: Buffer) => number): number {
  let at = position;
  for (const chunk of readFile(file.location ?? file.path, position, file.size, 16 * KIB)) {
    const end = endIn(chunk);
    if (end > 0) return at + end;
    at += chunk.length;
  }
  return file.size;
}

/** Only a pass from the start can tell whether a line end is inside quotes. It uses the tasks' own scanner. */
function rowEndFinder(file: SizedFile, separators: string, start: number): CutFinder {
  const cutter = new RowCutter({ separators, quoting: 'across lines' }, { reject() {} });
  let scanned = start;
  return (position) => {
    try {
      for (let ahead = 0; start + cutter.byteCount <= position && scanned < file.size; ahead = 2 * ahead + 1) {
        const end = endOfFirst(file, Math.min(file.size, Math.max(position, scanned + ahead)), lineEnd);
        for (const chunk of readFile(file.location ?? file.path, scanned, end)) cutter.push(chunk);
        scanned = end;
      }
    } catch (error) {
      // The task that meets the record will refuse it.
      if (!(error instanceof BadRecord)) throw error;
      scanned = file.size;
    }
    return start + cutter.byteCount > position ? start + cutter.byteCount : file.size;
  };
}
