// How a table of documents is opened: its quoting, and whether its first row is a header.
import type { RecordText } from '../input/read-text.ts';
import { suffixOf } from '../input/recognise.ts';
import { JSON_LINES } from '../known/tables.ts';
import { evenness, firstWideRow, isHeadedColumn, isNumber, sampleRows, type TableHead } from '../tables/layout.ts';
import { openTable } from '../tables/open.ts';
import type { Dialect } from '../tables/row-cutter.ts';
import { columnIn, isColumnNumber, type Table } from '../tables/table.ts';
import { type DocumentOptions, ID_NAMES, ROW_NUMBER, type TableForm } from './form.ts';

const TEXT_NAME =
  /^(full_?|review_?|tweet_?|comment_?|raw_?|clean_?)?(text|body|contents?|message|review|abstract|comment|tweet|document|sentence|passage|paragraph|article|description|lyrics|transcript)$/;
const OTHER_NAME = /^(title|name|label|category|class|sentiment|date|author|url|summary|question|rating|score)$/;

/** Whether a column of this name usually holds a document's text. */
export function isTextName(name: string): boolean {
  const last = name.slice(name.lastIndexOf('.') + 1);
  return TEXT_NAME.test(last.toLowerCase().replace(/[ -]/g, '_'));
}

function isKnownName(name: string): boolean {
  return isTextName(name) || ID_NAMES.includes(name.toLowerCase()) || OTHER_NAME.test(name.toLowerCase());
}

function isNameLike(cell: string): boolean {
  return cell.length <= 64 && cell.split(' ').length <= 6 && !isNumber(cell) && !/[.!\n]$/.test(cell);
}

/** Which table a file without a format holds, by its suffix or else by a header of well-known names. */
export function separatedFormOf(name: string, head: string): 'csv' | 'tsv' | undefined {
  const suffix = suffixOf(name);
  if (suffix === 'csv' || (suffix === 'tsv' && head.includes('\t'))) return suffix;
  const [first, second] = head.slice(0, 4096).split(/\r?\n/, 2);
  const separator = [...'\t,;|'].find((separator) => {
    const names = first.split(separator).map((name) => name.replace(/^"(.*)"$/, '$1'));
    // Prose has a space after its commas.
    const isHeader = names.length > 1 && names.every((name) => isNameLike(name) && name[0] !== ' ');
    return isHeader && names.some(isKnownName) && second?.includes(separator);
  });
  const byName = suffix === 'tsv' ? suffix : undefined;
  if (!separator) return byName;
  const rows = sampleRows({ head: () => head, isLong: true }, { separators: separator, quoting: 'across lines' });
  const isEven = rows.filter(({ cells }) => cells.length === rows[0].cells.length).length >= 0.9 * rows.length;
  return isEven ? (separator === '\t' ? 'tsv' : 'csv') : byName;
}

/** A TSV has backslash escapes, unless it shows that it comes from R, pandas or a spreadsheet, which quote. */
function quotingOfTsv(text: TableHead): Dialect['quoting'] {
  if (!text.head().includes('"')) return 'escapes';
  const [plain, quoted] = (['escapes', 'across lines'] as const).map((quoting) => {
    const rows = sampleRows(text, { separators: '\t', quoting }).map(({ cells }) => cells);
    return rows.slice(firstWideRow(rows));
  });
  const isEven = (rows: string[][]) => evenness(rows).rowCount === rows.length;
  const names = (plain[0] ?? []).map((cell) => /^"([^"]*)"$/.exec(cell.trim())?.[1]);
  const isHeaderQuoted =
    names.some((name) => name && isKnownName(name)) || names.every((name) => name !== undefined && isNameLike(name));
  const holdsLineEnds = !isEven(plain) && isEven(quoted) && quoted.flat().some((cell) => cell.includes('\n'));
  return isHeaderQuoted || holdsLineEnds ? 'across lines' : 'escapes';
}

/** A CSV usually has a header, and a TSV needs a sign of one. */
function looksHeaded([first, ...rest]: string[][], isTsv: boolean): boolean {
  const names = first.map((cell) => cell.trim());
  const shapeOf = (cell = '') => cell.replace(/\d+/g, '9');
  const isData = (name: string, column: number) =>
    name !== '' && rest.some((row) => shapeOf(row[column]?.trim()) === shapeOf(name));
  if (names.some((name) => ID_NAMES.includes(name.toLowerCase())) && names.some(isTextName)) return true;
  if (!names.every(isNameLike) || names.some(isData)) return false;
  // The first of some numbered documents may be called `intro`, but then its text is several words.
  const areWords = names.every((name) => !name.includes(' '));
  const isAboveLongText = (name: string, column: number) =>
    rest.length > 1 && rest.filter((row) => row[column]?.length > 30 + 2 * name.length).length > rest.length / 2;
  return (
    !isTsv ||
    names.some(isKnownName) ||
    names.some((_, column) => (column > 0 || areWords) && isHeadedColumn([first, ...rest], column)) ||
    (areWords && names.some(isAboveLongText))
  );
}

export interface DocumentTable {
  table: Table;
  /** A table with TABs, whose first two columns are the id and the text unless it has a header. */
  isTsv: boolean;
}

/** `name` is the file's. The forms `csv`, `tsv` and `jsonl` count against what the file's text looks like. */
export function openDocumentTable(
  given: RecordText,
  name: string,
  form: TableForm,
  options: Partial<DocumentOptions>,
): DocumentTable {
  const isRecognised = given.isConverted || form === 'rows';
  const text = { ...given, format: isRecognised ? given.format : form === 'jsonl' ? JSON_LINES : undefined };
  const separated = () => separatedFormOf(name, text.head()) ?? (/^.*\t/.test(text.head()) ? 'tsv' : 'csv');
  const isTsv = !text.format && (form === 'rows' ? separated() : form) === 'tsv';
  const { 'id-field': ids, 'text-field': texts } = options;
  const named = [...(ids ?? []), ...(texts ?? [])].filter((field) => field !== ROW_NUMBER && !isColumnNumber(field));
  const isByNumbers = named.length === 0 && texts !== undefined && ids?.some(isColumnNumber);
  const wanted = named.length > 0 ? named : isByNumbers ? undefined : ['id', 'text'];
  const rules = {
    candidates: isTsv ? ['\t'] : [...',;\t|'],
    quoting: isTsv ? quotingOfTsv(text) : 'across lines',
    namesColumns: (row: string[]) => wanted?.every((field) => columnIn(row, field) >= 0) ?? false,
    looksHeaded: (rows: string[][]) => !isByNumbers && looksHeaded(rows, isTsv),
    isHeaderFirst: isTsv && named.length === 0,
    mayHaveTitle: true,
  } as const;
  return { table: openTable(text, rules, options), isTsv };
}
