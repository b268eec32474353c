import { errorCode } from '../../lib/errors.ts';
import { plural } from '../../lib/units.ts';
import { copied, discard } from '../input/chunks.ts';
import { BadRecord } from '../input/read-text.ts';
import { LONGEST_RECORD_BYTES, recordTooLong } from '../input/record-lines.ts';
import { type Columns, columnsByNumber, columnsInHeader, MOST_ROWS_ABOVE_HEADER, noHeader } from './columns.ts';
import { type Form, type Source, sendDocument } from './form.ts';

const DELIMITERS = [',', ';', '\t', '|'];

interface Layout {
  delimiter: string;
  columns: Columns;
  /** Rows down to and including the header. */
  headerRows: number;
  width: number;
}

type Parser = typeof import('./csv-library.ts');

const DIALECT = { relax_column_count: true, relax_quotes: true, record_delimiter: ['\r\n', '\n', '\r'] };

/** Reads whole files only: from the middle of one, nobody can tell whether a line end is inside quotes. */
export const readCsvDocuments: Form = async (source, sink) => {
  const library = await import('./csv-library.ts');
  const layout = findLayout(source, library);
  if (!layout) return void (await discard(source.text.chunks));
  const { delimiter, columns, headerRows, width } = layout;
  let rowCount = 0;
  let line = 0;

  function send(row: string[]): void {
    if (row.length <= Math.max(columns.id, columns.text) || !isBlank(row.slice(width))) {
      const problem = `the record has ${plural(row.length, 'field')} where ${width} are expected`;
      throw new BadRecord(line, `${problem}. Put a field that holds ${JSON.stringify(delimiter)} in double quotes.`);
    }
    const id = row[columns.id].trim();
    source.admit(id, line);
    sendDocument(sink, id, row[columns.text]);
  }

  function onRow(row: string[]): undefined {
    try {
      if (++rowCount > headerRows && !isBlank(row)) send(row);
    } catch (error) {
      source.text.reject(error);
    }
    line += row.reduce((lines, field) => lines + (field.match(/\r\n|[\r\n]/g)?.length ?? 0), 1);
  }

  try {
    const parser = library.parse({ ...DIALECT, delimiter, max_record_size: LONGEST_RECORD_BYTES, on_record: onRow });
    await library.pipeline(copied(source.text.chunks), parser.resume());
  } catch (error) {
    if (errorCode(error) === 'CSV_MAX_RECORD_SIZE') throw recordTooLong(line);
    if (errorCode(error) !== 'CSV_QUOTE_NOT_CLOSED') throw error;
    const problem = 'a quoted field is never closed, and takes the rest of the file';
    source.text.reject(new BadRecord(line, `${problem}. Close it, and write a quote inside a field as "".`));
  }
  return undefined;
};

function isBlank(row: string[]): boolean {
  return row.every((field) => field.trim() === '');
}

/** The delimiter is the one that reveals the header. Returns undefined for a blank file. */
function findLayout({ piece, text, options }: Source, { parseWhole }: Parser): Layout | undefined {
  const head = text.head();
  const declared = /^"?sep=(.)"?\r?\n/i.exec(head)?.[1];
  const readings = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    // The head may end inside a quoted field; such faults are reported when the file is read.
    const settings = { ...DIALECT, delimiter, to: MOST_ROWS_ABOVE_HEADER + 1, skip_records_with_error: true };
    const rows = parseWhole(head, settings);
    return { delimiter, rows, firstRow: rows.slice(declared ? 1 : 0).find((row) => !isBlank(row)) ?? [] };
  });
  for (const { delimiter, rows } of readings) {
    for (const [index, row] of rows.entries()) {
      const columns = columnsInHeader(row, options);
      if (columns) return { delimiter, columns, headerRows: index + 1, width: row.length };
    }
  }
  if (head.trim() === '') return undefined;
  const { delimiter, firstRow } = readings.reduce((a, b) => (b.firstRow.length > a.firstRow.length ? b : a));
  const columns = options['id-field'] && options['text-field'] ? columnsByNumber(options) : undefined;
  if (!columns) throw noHeader(piece.file.path, firstRow, options);
  return { delimiter, columns, headerRows: declared ? 1 : 0, width: firstRow.length };
}
