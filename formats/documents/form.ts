// What every way of cutting a file into documents (`--docs`) has in common.
import { choice, text, type Values } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import { KIB } from '../../lib/units.ts';
import { type RecordText, readingOptions } from '../input/read-text.ts';

const FORM_NAMES = ['files', 'lines', 'tsv', 'jsonl', 'csv'] as const;
export type FormName = (typeof FORM_NAMES)[number];

export const documentOptions = {
  docs: choice(FORM_NAMES, 'What one document is: a file, a line or a record'),
  'id-field': text('FIELD', 'Field with the id: a name, or a column number from 1 (default id)'),
  'text-field': text('FIELD', 'Field with the text: a name, or a column number from 1 (default text)'),
  ...readingOptions,
};

export type DocumentOptions = Values<typeof documentOptions>;

export interface DocumentSink {
  /** Lets a form leave text unread when it can count documents without it. */
  ignoresText?: boolean;
  begin(id: string): void;
  /** Called any number of times, with UTF-8 that may be cut anywhere. */
  text(bytes: Buffer, start: number, end: number): void;
  end(): void;
}

export interface Source {
  piece: Piece;
  text: RecordText;
  options: DocumentOptions;
  /** The id of the document on the piece's nth line, counted from 0. */
  lineId(lineInPiece: number): string;
  /** Throws if a record cannot have this id. Call it last before the record is sent. */
  admit(id: string, lineInPiece: number): void;
}

/** Reads a piece's documents. A form that can start at any line returns how many lines it saw. */
export type Form = (source: Source, sink: DocumentSink) => Promise<number | undefined>;

/** An id is written once for each of its document's terms. */
export const LONGEST_ID = 64 * KIB;

export function sendDocument(sink: DocumentSink, id: string, content: string): void {
  const bytes = Buffer.from(content);
  sink.begin(id);
  sink.text(bytes, 0, bytes.length);
  sink.end();
}
