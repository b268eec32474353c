import { BadText, InputError } from '../errors.ts';
import type { Piece } from '../input/piece.ts';
import { openText } from '../input/text.ts';
import { flag, text, type Values } from '../options.ts';
import { countLineEnds } from '../records/lines.ts';
import type { MapTask } from '../task/program.ts';
import { Census } from './census.ts';
import { readCsvDocuments } from './csv.ts';
import { BadRecord, type DocumentOptions, type DocumentSink, type Form, type FormName } from './form.ts';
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

/** For mappers whose output shows document ids. */
export const lineIdOptions = {
  census: text('FILE', "census-mapper's output, which numbers the lines of a file that is split between tasks"),
  'name-lines': flag('With --docs lines, write ids as `file:line`, because there are several files'),
};

export interface PieceSink extends DocumentSink {
  beginPiece?(piece: Piece): void;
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
    const opened = await openText(piece, task.reporter, options.encoding);
    if (!opened) continue;
    const firstLine = piece.start > 0 && census ? census.linesBefore(piece) : 0;
    const prefix = options['name-lines'] ? `${piece.file.id}:` : '';
    const lineId = (lineInPiece: number) => prefix + (firstLine + lineInPiece);
    sink.beginPiece?.(piece);
    const form = FORMS[options.docs ?? 'lines'];
    const lineCount = await withPlaceOfFault(piece, () => form({ piece, text: opened, options, lineId }, sink));
    sink.endPiece?.(piece, lineCount);
  }
}

/** Adds the file and the line to a fault that is found while a piece is read. */
export async function withPlaceOfFault<Result>(piece: Piece, read: () => Promise<Result>): Promise<Result> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof BadRecord) {
      const line = (await countLinesBefore(piece)) + error.lineInPiece + 1;
      throw new InputError(`${piece.file.path}, line ${line}: ${error.message}`);
    }
    throw error instanceof BadText ? new InputError(`${piece.file.path}: ${error.message}`) : error;
  }
}

/** Reads the file again up to the piece, which only an error message is worth. */
async function countLinesBefore(piece: Piece): Promise<number> {
  let lines = piece.startsAfterLine ? 1 : 0;
  let unread = piece.start;
  if (unread === 0) return 0;
  for await (const chunk of piece.fromStart()) {
    lines += countLineEnds(chunk.subarray(0, unread));
    unread -= chunk.length;
    if (unread <= 0) break;
  }
  return lines;
}
