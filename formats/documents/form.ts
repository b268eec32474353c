// What every way of cutting a file into documents (`--docs`) has in common.
import { choice, repeated, text, type Values } from '../../lib/options.ts';
import type { Piece, Reading } from '../../lib/task/piece.ts';
import { KIB } from '../../lib/units.ts';
import { type RecordText, readingOptions } from '../input/read-text.ts';
import { tableOptions } from '../tables/options.ts';
import { isColumnNumber } from '../tables/table.ts';

const PROSE_FORMS = ['files', 'lines', 'paragraphs'] as const;
const TABLE_FORMS = ['rows', 'tsv', 'jsonl', 'csv'] as const;
export type TableForm = (typeof TABLE_FORMS)[number];
export type FormName = (typeof PROSE_FORMS)[number] | TableForm;

/** As an id field, it stands for the row's number. */
export const ROW_NUMBER = '0';

/** The names under which a column is the id without being asked for, the likeliest first. */
export const ID_NAMES = ['id', '_id', 'doc_id', 'docid', 'docno', 'document_id', 'uid', 'uuid', 'pmid'];

export const documentOptions = {
  docs: choice([...PROSE_FORMS, ...TABLE_FORMS], 'What one document is: a file, a line, a paragraph or a row'),
  'id-field': repeated('FIELD', 'Column with the id: a name, or a number from 1; 0 numbers the rows. May be repeated'),
  'text-field': repeated('FIELD', 'Column with the text: a name, or a number from 1. May be repeated'),
  markup: choice(['strip', 'keep'], 'Read HTML and XML as their visible text (the default), or as they are'),
  ...tableOptions,
  ...readingOptions,
};

/** For the jobs that keep titles. */
export const titleOption = { 'title-field': text('FIELD', 'Column with the title: a name, or a number from 1') };

export type DocumentOptions = Values<typeof documentOptions> & Partial<Values<typeof titleOption>>;

export function isTableForm(form: FormName | undefined): form is TableForm {
  return TABLE_FORMS.includes(form as TableForm);
}

export function documentReading(options: Partial<DocumentOptions>): Reading {
  const { docs, encoding, markup, 'text-field': texts, 'id-field': ids = ID_NAMES, 'title-field': title } = options;
  const fields = texts && [...texts, ...ids, ...(title ? [title] : [])].filter((field) => field !== ROW_NUMBER);
  return {
    wants: isTableForm(docs) ? 'table' : 'prose',
    encoding,
    keepsMarkup: markup === 'keep' && !isTableForm(docs),
    // Leaving columns out would change the numbers of the others.
    fields: fields?.some(isColumnNumber) ? undefined : fields,
  };
}

export interface DocumentSink {
  /** Lets a form leave text unread when it can count documents without it. */
  ignoresText?: boolean;
  begin(id: string): void;
  /** Called any number of times, with UTF-8 that may be cut anywhere. */
  text(bytes: Buffer, start: number, end: number): void;
  /** Called before `end`, for a document that has a title. */
  title?(title: string): void;
  end(): void;
}

export interface Source {
  piece: Piece;
  text: RecordText;
  options: DocumentOptions;
  /** The id of the piece's nth line, paragraph or row, counted from 0. */
  numberedId(numberInPiece: number): string;
  /** Throws if a record cannot have this id. Call it last before the record is sent. */
  admit(id: string, lineInPiece: number): void;
}

/** What a piece held: its lines, and how many numbers it has used up for ids. */
export interface PieceCounts {
  lines: number;
  numbers: number;
}

/** Reads a piece's documents. A form that can start inside a file returns its counts. */
export type Form = (source: Source, sink: DocumentSink) => Promise<PieceCounts | undefined>;

const LONGEST_TITLE = 1000;

/** A title is one line, of a length that can be shown. */
export function asTitle(text: string): string {
  const line = text.replace(/\s+/g, ' ').trim();
  return line.length > LONGEST_TITLE ? [...line.slice(0, 2 * LONGEST_TITLE)].slice(0, LONGEST_TITLE).join('') : line;
}

/** An id is written once for each of its document's terms. */
export const LONGEST_ID = 64 * KIB;
