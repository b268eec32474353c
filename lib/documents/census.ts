// The side file from a first pass over the input. It holds what no single task can know:
//   documents TAB count                    one line for each task
//   lines TAB file TAB start TAB count     one line for each piece of a file that was split
import { readSideFile } from '../input/input-list.ts';
import type { Piece } from '../input/piece.ts';
import type { RecordWriter } from '../records/writer.ts';

export function writeDocumentCount(out: RecordWriter, count: number): void {
  out.text('documents').number(count).endLine();
}

export function writeLineCount(out: RecordWriter, piece: Piece, count: number): void {
  out.text('lines').number(piece.file.index).number(piece.start).number(count).endLine();
}

export class Census {
  private readonly records: string[][];

  constructor(private readonly path: string) {
    this.records = readSideFile(path);
  }

  get documentCount(): number {
    return this.records.reduce((total, [kind, count]) => total + (kind === 'documents' ? Number(count) : 0), 0);
  }

  linesBefore({ file, start }: Piece): number {
    const pieces = this.records.filter(([kind, index]) => kind === 'lines' && Number(index) === file.index);
    if (!pieces.some(([, , from]) => Number(from) === start)) {
      throw new Error(`${this.path} was made with other splits of ${file.path}, so line numbers would be wrong`);
    }
    return pieces.reduce((total, [, , from, count]) => total + (Number(from) < start ? Number(count) : 0), 0);
  }
}
