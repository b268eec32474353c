// Small tables of two columns that people keep: queries and ranks. They may come from a spreadsheet.

import { InputError } from '../../lib/errors.ts';
import { unquote } from '../../lib/records/escape.ts';
import { columnsInHeader, MOST_ROWS_ABOVE_HEADER } from '../documents/columns.ts';
import type { Listener } from '../input/format.ts';
import { readPersonalLines } from '../input/personal-files.ts';
import { splitFields } from './separators.ts';

export interface TableRow {
  line: string;
  key: string;
  /** Undefined if the row has only one cell. */
  value: string | undefined;
  refuse(problem: string): never;
}

/** The names that a header may give to each column. */
export type ColumnNames = [key: string[], value: string[]];

const DELIMITERS = ['\t', ';', ','];

/** TABs separate cells, unless a header, a `sep=` line or the suffix .csv shows another delimiter. */
export async function readPersonalTable(
  path: string,
  names: ColumnNames,
  listener: Listener,
  encoding?: string,
): Promise<TableRow[]> {
  const lines = await readPersonalLines(path, listener, encoding);
  const declared = /^"?sep=(.)"?\s*$/i.exec(lines[0] ?? '')?.[1];
  const header = findHeader(lines, declared ? [declared] : DELIMITERS, names);
  const first = lines.find((line) => line.trim()) ?? '';
  const bySuffix = /\.csv$/i.test(path)
    ? DELIMITERS.find((one) => splitFields(first, one)?.[1] !== undefined && !/[;,\t]/.test(first.split(one)[0]))
    : undefined;
  const delimiter = header?.delimiter ?? declared ?? bySuffix ?? '\t';
  const isCsv = delimiter !== '\t' || /\.csv$/i.test(path);

  const rows: TableRow[] = [];
  for (let index = header ? header.index + 1 : Number(declared !== undefined); index < lines.length; index++) {
    const number = index + 1;
    const refuse = (problem: string): never => {
      throw new InputError(`${path}, line ${number}: ${problem}`);
    };
    let line = lines[index];
    if (/^\s*#\s/.test(line)) continue;
    while (isCsv && !splitFields(line, delimiter)) {
      if (++index === lines.length)
        refuse('a quote is never closed. Close it, and write a quote inside a field as "".');
      line += `\n${lines[index]}`;
    }
    const cells = isCsv
      ? (splitFields(line, delimiter) as string[])
      : line.split('\t').map((cell) => unquote(cell).trim());
    if (!cells.some(Boolean)) continue;
    // With no third column to belong to, further cells are the rest of the value.
    const takesRest = !header || header.value === header.width - 1;
    const value = cells.slice(header?.value ?? 1, takesRest ? undefined : header.value + 1);
    const rest = value.filter(Boolean).join(isCsv ? delimiter : ' ');
    rows.push({ line, key: cells[header?.key ?? 0] ?? '', value: value.length > 0 ? rest : undefined, refuse });
  }
  return rows;
}

function findHeader(lines: string[], delimiters: string[], [keyNames, valueNames]: ColumnNames) {
  const wanted = keyNames.flatMap((key) => valueNames.map((value) => ({ 'id-field': key, 'text-field': value })));
  for (const [index, line] of lines.slice(0, MOST_ROWS_ABOVE_HEADER + 1).entries()) {
    for (const delimiter of delimiters) {
      const row = splitFields(line, delimiter) ?? [];
      const columns = wanted.map((fields) => columnsInHeader(row, fields)).find(Boolean);
      if (columns) return { index, delimiter, key: columns.id, value: columns.text, width: row.length };
    }
    // Where a header is optional, a row that could be a record is one.
    if (line.split('\t').filter((cell) => cell.trim()).length > 1) break;
  }
  return undefined;
}
