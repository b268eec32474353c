// Plans the reading of tables of documents. Their columns are chosen once, here, so that all files and tasks agree.
import { basename } from 'node:path';
import { type Columns, chooseColumns, widthOf, wordiness } from '../formats/documents/choose-columns.ts';
import { type DocumentOptions, documentReading, ROW_NUMBER, type TableForm } from '../formats/documents/form.ts';
import { type DocumentTable, openDocumentTable } from '../formats/documents/header.ts';
import { nameOf } from '../formats/input/recognise.ts';
import { decodesByLine } from '../formats/input/sniff.ts';
import { describeSeparator } from '../formats/tables/options.ts';
import { columnIn, isColumnNumber, listNames } from '../formats/tables/table.ts';
import { BadText, excerpt, InputError } from '../lib/errors.ts';
import type { Pipeline } from '../lib/pipeline.ts';
import { MIB } from '../lib/units.ts';
import type { JobInput, PlanListener } from './job.ts';
import { samplesOf, survey } from './survey.ts';

/** A smaller file is not worth cutting, unless it is one of few. */
const LARGE_FILE_BYTES = MIB;
const FEW_FILES = 20;

/** So many words in a column are worth a mention when it is left out. */
const WORDY = 3;
const MOST_NAMED = 5;

interface SeenTable extends DocumentTable {
  file: JobInput['files'][number];
  isConverted: boolean;
}

export interface TablePlan extends Pick<Pipeline, 'cut' | 'separators'> {
  /** What the tasks are told in place of the user's options. */
  fields: Partial<Pick<DocumentOptions, 'id-field' | 'text-field'>>;
}

type TableOptions = DocumentOptions & { docs: TableForm };

/** The files that stand for the rest, and those that may be cut. */
export async function surveyTables(options: TableOptions, input: JobInput): Promise<SeenTable[]> {
  const samples = new Set(samplesOf(input.files));
  const mayBeCut = ({ size }: { size: number }) => size > (input.files.length > FEW_FILES ? LARGE_FILE_BYTES : 0);
  const files = input.files.filter((file) => samples.has(file) || (input.isLocal && mayBeCut(file)));
  const reading = { ...options, ...documentReading(options) };
  return (await survey(input, reading, files)).flatMap(({ file, text }): SeenTable[] =>
    text
      ? [{ file, isConverted: text.isConverted, ...openDocumentTable(text, nameOf(file), options.docs, options) }]
      : [],
  );
}

export function cuttingOf(
  tables: SeenTable[],
  { docs, multiline, encoding = '' }: TableOptions,
): Pick<Pipeline, 'cut' | 'separators'> {
  const hasQuotes = ({ table }: SeenTable) => table.dialect?.quoting === 'across lines';
  if (!decodesByLine(encoding)) return { cut: 'never' };
  if (docs !== 'csv' && !multiline && tables.length > 0 && !tables.some(hasQuotes)) return { cut: 'content' };
  // In some encodings, a byte inside a character looks like a separator.
  if (/jis|gb|big5/.test(encoding)) return { cut: 'never' };
  const separators = tables.map((seen) => [seen.file.index, hasQuotes(seen) ? seen.table.dialect?.separators : '']);
  return { cut: 'records', separators: Object.fromEntries(separators) };
}

/** With `keepsRepeats`, the user has said what to do about repeated ids. */
export async function planTables(
  options: TableOptions,
  keepsRepeats: boolean,
  input: JobInput,
  listener: PlanListener,
): Promise<TablePlan> {
  const tables = await surveyTables(options, input);
  if (input.hasFolder) warnOfUnlikeTables(tables, listener);
  const first = tables.find(({ table }) => table.sample.length > 0);
  return { fields: first ? chooseFields(first, options, keepsRepeats, listener) : {}, ...cuttingOf(tables, options) };
}

/** A data set's folder holds its documents beside its queries and labels. Shards differ only in their numbers. */
function warnOfUnlikeTables(tables: SeenTable[], listener: PlanListener): void {
  const kinds = new Map(
    tables.map((seen) => [String(seen.table.names?.map((name) => name.toLowerCase()).sort()), seen.file]),
  );
  const paths = [...kinds.values()].map(({ path }) => path);
  const stems = new Set(paths.map((path) => basename(path).replace(/\d+|\..*/g, '')));
  if (stems.size < 2) return;
  listener.warn(
    `${paths.slice(0, MOST_NAMED).join(', ')} hold records with different columns, and all are read as documents. Name only the files that you want`,
  );
}

function chooseFields(
  seen: SeenTable,
  options: DocumentOptions,
  keepsRepeats: boolean,
  listener: PlanListener,
): TablePlan['fields'] {
  const { table, isConverted } = seen;
  const { names, sample } = table;
  const columns = columnsOf(seen, options);
  const { texts, isGuess } = columns;
  // The first of two columns with no header is often a label, such as `spam`.
  const isLabel =
    !names && !options['id-field'] && !keepsRepeats && sample.length > 3 * new Set(sample.map(([id]) => id)).size;
  const ids = isLabel ? [] : columns.ids;
  describe(seen, { ...columns, ids }, options, listener);

  const name = names?.[texts[0]] ?? '';
  const isNameUsable = name !== '' && !isColumnNumber(name) && columnIn(names, name) === texts[0];
  // A reader that knows the text's name can leave the other columns out.
  const handsText = !options['text-field'] && isNameUsable && (isGuess || isConverted);
  return { ...(handsText && { 'text-field': [name] }), ...(ids.length === 0 && { 'id-field': [ROW_NUMBER] }) };
}

function columnsOf(seen: SeenTable, options: DocumentOptions): Columns {
  try {
    return chooseColumns(seen, options);
  } catch (error) {
    throw error instanceof BadText ? new InputError(`${seen.file.path}: ${error.message}`) : error;
  }
}

function describe(
  { file: { path }, table, isTsv, isConverted }: SeenTable,
  { ids, texts }: Columns,
  options: DocumentOptions,
  listener: PlanListener,
): void {
  const { names, dialect } = table;
  const nameOf = (column: number) => (names?.[column] ? excerpt(names[column]) : `column ${column + 1}`);
  if (dialect) {
    const cells = isConverted
      ? ''
      : `cells are separated by ${describeSeparator(dialect.separators)}s (--separator), and `;
    listener.note(`${path}: ${cells}${names ? `the header is ${listNames(names)}` : 'there is no header'} (--header)`);
  }
  const listed = (columns: number[], given: string[] = []) =>
    columns.map((column, at) => (dialect || !given[at] ? nameOf(column) : excerpt(given[at]))).join(' and ');
  const id = ids.length > 0 ? listed(ids, options['id-field']) : "the row's number";
  listener.note(`the text is ${listed(texts, options['text-field'])} (--text-field), and the id is ${id} (--id-field)`);
  if (options['text-field']) return;

  const words = Array.from({ length: widthOf(table) }, (_, column) => wordiness(table, column));
  const unread = words.flatMap((count, column) =>
    count >= WORDY && !texts.includes(column) && !ids.includes(column) ? column : [],
  );
  if (unread.length === 0) return;
  const message = `${path} also has words in ${unread.slice(0, MOST_NAMED).map(nameOf).join(', ')}; to read several columns, repeat --text-field`;
  if (isTsv && !names && unread.some((column) => words[column] > words[texts[0]])) listener.warn(message);
  else listener.note(message);
}
