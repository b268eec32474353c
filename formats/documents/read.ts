import { excerpt } from '../../lib/errors.ts';
import { flag, text, type Values } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { formatCount } from '../../lib/units.ts';
import { BadRecord, readText } from '../input/read-text.ts';
import { Census } from './census.ts';
import { readCsvDocuments } from './csv.ts';
import { type DocumentOptions, type DocumentSink, type Form, type FormName, LONGEST_ID } from './form.ts';
import { readJsonlDocuments } from './jsonl.ts';
import { readFileDocument, readLineDocuments } from './plain.ts';
import { readTsvDocuments } from './tsv.ts';

const FORMS: Record<FormName, Form> = {
  files: readFileDocument,
  lines: readLineDocuments,
  tsv: readTsvDocuments,
  jsonl: readJsonlDocuments,
  csv: readCsvDocuments,
};

export const censusOption = {
  census: text('FILE', 'The census, which numbers the lines of a file that is split, and tells repeated ids'),
};

/** For mappers whose output shows document ids. */
export const lineIdOptions = {
  ...censusOption,
  'name-lines': flag('With --docs lines, write ids as `file:line`, because there are several files'),
};

export interface PieceSink extends DocumentSink {
  beginPiece?(piece: Piece): void;
  /** Comes before `begin`, for a document that is a record. */
  record?(id: string, lineInPiece: number): void;
  endPiece?(piece: Piece, lineCount: number | undefined): void;
}

/** Sends each of the task's documents to the sink, in input order. */
export async function readDocuments(
  task: MapTask,
  options: DocumentOptions & Partial<Values<typeof lineIdOptions>>,
  sink: PieceSink,
): Promise<void> {
  const census = options.census === undefined ? undefined : new Census(options.census);
  for await (const piece of task.pieces) {
    await readText(
      piece,
      task.reporter,
      { ...options, wants: ['files', 'lines'].includes(options.docs ?? 'lines') ? 'prose' : 'table' },
      async (opened) => {
        const firstLine = piece.start > 0 && census ? census.linesBefore(piece) : 0;
        const prefix = options['name-lines'] ? `${piece.file.id}:` : '';
        const lineId = (lineInPiece: number) => prefix + (firstLine + lineInPiece);
        const findRepeat = census?.repeatFinder(piece);
        function admit(id: string, lineInPiece: number): void {
          const problem = problemOf(id, findRepeat?.(lineInPiece));
          if (problem) throw new BadRecord(lineInPiece, problem);
          sink.record?.(id, lineInPiece);
        }
        sink.beginPiece?.(piece);
        const lineCount = await FORMS[options.docs ?? 'lines']({ piece, text: opened, options, lineId, admit }, sink);
        sink.endPiece?.(piece, lineCount);
      },
    );
  }
}

function problemOf(id: string, earlierUse: string | undefined): string | undefined {
  if (id === '') return 'the id is empty. Give every record an id.';
  if (id.length > LONGEST_ID)
    return `the id is longer than ${formatCount(LONGEST_ID)} characters. Is --id-field right?`;
  const remedy =
    'Give each record its own, or pass --skip-bad-records to keep the first, or --allow-repeated-ids to keep all.';
  return earlierUse && `the id ${excerpt(id)} was already used ${earlierUse}. ${remedy}`;
}
