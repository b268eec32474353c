// Small tables of two columns that people keep: queries and ranks.
import { BadText, InputError } from '../../lib/errors.ts';
import { unquote } from '../../lib/records/escape.ts';
import { localPiece } from '../../lib/task/piece.ts';
import type { Listener } from '../input/format.ts';
import { BadRecord, type RecordText, readText } from '../input/read-text.ts';
import type { TableRules } from './layout.ts';
import { openTable } from './open.ts';
import { cleanName } from './row.ts';
import { columnIn, listNames, type Table } from './table.ts';

export interface PersonalColumns {
  /** The names that a header may give to each column, the likeliest first. */
  keys: string[];
  values: string[];
  /** Whether a table may have values alone, which are then numbered from 0. */
  mayLackKeys?: boolean;
}

export interface PersonalRow {
  line: string;
  key: string;
  /** Undefined if the row has only one cell. */
  value: string | undefined;
  refuse(problem: string): never;
}

const DELIMITERS = ['\t', ';', ','];

/** `use` may refuse any of the rows, and its message gets the file and the line. */
export async function readPersonalTable<Result>(
  path: string,
  columns: PersonalColumns,
  listener: Listener,
  encoding: string | undefined,
  use: (rows: PersonalRow[]) => Result,
): Promise<Result> {
  const piece = localPiece({ file: { index: 0, id: path, path, isNamed: true } });
  let isOpened = false;
  let result: Result | undefined;
  const read = (encoding?: string) =>
    readText(piece, listener, { wants: 'table', encoding }, async (text) => {
      isOpened = true;
      result = use(await rowsOf(text, columns, /\.csv(\.\w+)?$/i.test(path)));
    });
  await read().catch((error) => {
    // --encoding may be meant for other files; it applies here only if this one cannot be read without it.
    if (encoding && !isOpened && error instanceof InputError) return read(encoding);
    throw error;
  });
  return result as Result;
}

function columnAmong(header: string[], names: string[]): number {
  const cells = header.map(unquote);
  return names.map((name) => columnIn(cells, name)).find((column) => column >= 0) ?? -1;
}

/** TABs separate cells, unless a header, a `sep=` line or the suffix .csv shows another delimiter. */
function open(text: RecordText, { keys, values, mayLackKeys }: PersonalColumns, isCsv: boolean): Table {
  const rules: TableRules = {
    candidates: DELIMITERS,
    quoting: 'across lines',
    namesColumns: (row) => columnAmong(row, values) >= 0 && columnAmong(row, keys) >= 0,
    looksHeaded: ([[first]]) => mayLackKeys === true && columnAmong([first], values) === 0,
    chooseSeparator(rowsBy) {
      const isFirst = (delimiter: string) => {
        const [key, value] = rowsBy(delimiter).find(([cell]) => !/^\s*#\s/.test(cell)) ?? [];
        return value !== undefined && !/[;,\t]/.test(key);
      };
      return isCsv ? (DELIMITERS.find(isFirst) ?? ',') : '\t';
    },
  };
  const table = openTable(text, rules);
  if (table.dialect?.separators !== '\t') return table;
  // A query may open a quote and never close it, and any row of two cells could be a record.
  const quoting = isCsv ? 'across lines' : 'escapes';
  return openTable(text, { ...rules, quoting, isHeaderFirst: true }, { separator: 'tab' });
}

async function rowsOf(text: RecordText, columns: PersonalColumns, isCsv: boolean): Promise<PersonalRow[]> {
  const table = open(text, columns, isCsv);
  const { dialect } = table;
  const header = table.names?.every((name, column) => name === String(column + 1)) ? undefined : table.names;
  const [key, value] = header ? [columnAmong(header, columns.keys), columnAmong(header, columns.values)] : [0, 1];
  if (header && (value < 0 || (key < 0 && !columns.mayLackKeys))) {
    const wanted = `${columns.keys[0]} and ${columns.values[0]}`;
    throw new BadText(`cannot tell which of the fields ${listNames(header)} to read. Call two of them ${wanted}.`);
  }
  // With no third column to belong to, further cells are the rest of the value.
  const takesRest = !text.format && (!header || value === header.length - 1);
  const isTyped = dialect?.quoting === 'escapes';
  const rows: PersonalRow[] = [];
  const used = [key, value].filter((column) => column >= 0).map((column) => ({ column }));
  await table.read((row) => {
    const [line, lineInPiece] = [row.written.toString().replace(/\r?\n$/, ''), row.line];
    // In a typed file, a backslash stands for itself.
    const cells = isTyped ? line.split('\t').map((cell) => unquote(cell).trim()) : row.strings().map(cleanName);
    if (/^\s*#\s/.test(line) || (dialect && !cells.some(Boolean))) return;
    const parts = cells.slice(value, takesRest ? undefined : value + 1);
    rows.push({
      line,
      key: key < 0 ? String(rows.length) : (cells[key] ?? ''),
      value: parts.length > 0 ? parts.filter(Boolean).join(isTyped ? ' ' : dialect?.separators) : undefined,
      refuse(problem) {
        throw new BadRecord(lineInPiece, problem);
      },
    });
  }, used);
  return rows;
}
