// The side file from a first pass over the input. It holds what no single task can know:
//   documents TAB file TAB start TAB count  one line for each task, with its first piece
//   lines TAB file TAB start TAB count      one line for each piece of a file that was split
import { readSideFile } from '../input/input-list.ts';
import type { Piece } from '../input/piece.ts';
import type { RecordWriter } from '../records/writer.ts';
import { sum } from '../units.ts';

type Kind = 'documents' | 'lines';

export function writeCount(out: RecordWriter, kind: Kind, piece: Piece, count: number): void {
  out.text(kind).number(piece.file.index).number(piece.start).number(count).endLine();
}

export class Census {
  private readonly records: { kind: string; file: number; start: number; count: number }[];

  constructor(private readonly path: string) {
    this.records = readSideFile(path).map(([kind, file, start, count]) => {
      return { kind, file: Number(file), start: Number(start), count: Number(count) };
    });
  }

  get documentCount(): number {
    return sum(this.records.map(({ kind, count }) => (kind === 'documents' ? count : 0)));
  }

  /** Within the piece's file. */
  linesBefore(piece: Piece): number {
    return this.before('lines', piece, piece.file.index);
  }

  /** In the whole input. The piece must be the first of its task. */
  documentsBefore(piece: Piece): number {
    return this.before('documents', piece, 0);
  }

  private before(kind: Kind, piece: Piece, firstFile: number): number {
    const records = this.records.filter((record) => record.kind === kind && record.file >= firstFile);
    const order = ({ file, start }: { file: number; start: number }) => file - piece.file.index || start - piece.start;
    if (!records.some((record) => order(record) === 0)) {
      throw new Error(
        `${this.path} was made with other splits of ${piece.file.path}, so documents would be misnumbered`,
      );
    }
    return sum(records.map((record) => (order(record) < 0 ? record.count : 0)));
  }
}
