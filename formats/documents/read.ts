import { excerpt } from '../../lib/errors.ts';
import { flag, text, type Values } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { formatCount } from '../../lib/units.ts';
import { BadRecord, readText } from '../input/read-text.ts';
import { Census } from './census.ts';
import {
  type DocumentOptions,
  type DocumentSink,
  documentReading,
  isTableForm,
  LONGEST_ID,
  type PieceCounts,
} from './form.ts';
import { readFileDocument, readLineDocuments, readParagraphDocuments } from './plain.ts';
import { readRowDocuments } from './rows.ts';

const PROSE_FORMS = { files: readFileDocument, lines: readLineDocuments, paragraphs: readParagraphDocuments };

export const censusOption = {
  census: text('FILE', 'The census, which numbers the lines of a file that is split, and tells repeated ids'),
};

/** For mappers whose output shows document ids. */
export const lineIdOptions = {
  ...censusOption,
  'name-lines': flag('Write numbered ids as `file:number`, because there are several files'),
};

export interface PieceSink extends DocumentSink {
  beginPiece?(piece: Piece): void;
  /** Comes before `begin`, for a document that is a record. */
  record?(id: string, lineInPiece: number): void;
  endPiece?(piece: Piece, counts: PieceCounts | undefined): void;
}

/** Sends each of the task's documents to the sink, in input order. */
export async function readDocuments(
  task: MapTask,
  options: DocumentOptions & Partial<Values<typeof lineIdOptions>>,
  sink: PieceSink,
): Promise<void> {
  const census = options.census === undefined ? undefined : new Census(options.census);
  const { docs = 'lines' } = options;
  const read = isTableForm(docs) ? readRowDocuments : PROSE_FORMS[docs];
  // A page's title is that of the whole file, and is known only at its end.
  const onTitle = docs === 'files' && sink.title ? (title: string) => sink.title?.(title) : undefined;
  const reading = { ...options, ...documentReading(options), onTitle };
  for await (const piece of task.pieces) {
    await readText(piece, task.reporter, reading, async (text) => {
      const firstNumber = piece.start > 0 && census ? census.numbersBefore(piece) : 0;
      const prefix = options['name-lines'] ? `${piece.file.id}:` : '';
      const numberedId = (numberInPiece: number) => prefix + (firstNumber + numberInPiece);
      const findRepeat = census?.repeatFinder(piece);
      function admit(id: string, lineInPiece: number): void {
        const problem = problemOf(id, findRepeat?.(lineInPiece));
        if (problem) throw new BadRecord(lineInPiece, problem);
        sink.record?.(id, lineInPiece);
      }
      sink.beginPiece?.(piece);
      const counts = await read({ piece, text, options, numberedId, admit }, sink);
      sink.endPiece?.(piece, counts);
    });
  }
}

function problemOf(id: string, earlierUse: string | undefined): string | undefined {
  if (id === '') return 'the id is empty. Give every record an id, or pass --id-field 0 to number the rows.';
  if (id.length > LONGEST_ID)
    return `the id is longer than ${formatCount(LONGEST_ID)} characters. Is --id-field right?`;
  const remedy =
    'Give each record its own, or pass --id-field 0 to number the rows, --skip-bad-records to keep the first, or --allow-repeated-ids to keep all.';
  return earlierUse && `the id ${excerpt(id)} was already used ${earlierUse}. ${remedy}`;
}
