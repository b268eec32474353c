import { findByte, Span, TAB } from '../../lib/bytes/span.ts';
import { unescapeField, unquote } from '../../lib/records/escape.ts';
import { plural } from '../../lib/units.ts';
import { BadRecord } from '../input/read-text.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { type Columns, columnsByNumber, columnsInHeader, MOST_ROWS_ABOVE_HEADER, noHeader } from './columns.ts';
import { type Form, type Source, sendDocument } from './form.ts';

const BACKSLASH = 0x5c;

export const readTsvDocuments: Form = (source, sink) => {
  const { columns, headerLines, isQuoted } = findLayout(source);
  const decode = (cell: Span) => (isQuoted ? unquote(cell.toString()) : unescapeField(cell.toString()));
  const field = new Span();

  function column(line: Span, index: number, lineInPiece: number): Span {
    let start = line.start;
    for (let passed = 0; passed < index; passed++) {
      start = findByte(line, TAB, start, line.end) + 1;
      if (start > line.end) {
        const problem = `the record has ${plural(passed + 1, 'column')}, but column ${index + 1} is needed`;
        throw new BadRecord(lineInPiece, `${problem}. Separate columns with TAB, or pass --docs lines.`);
      }
    }
    return field.point(line, start, findByte(line, TAB, start, line.end));
  }

  return readRecordLines(source.text, (line, lineInPiece) => {
    if (lineInPiece < headerLines) return;
    const id = decode(column(line, columns.id, lineInPiece)).trim();
    const text = column(line, columns.text, lineInPiece);
    source.admit(id, lineInPiece);
    if (isQuoted || findByte(text, BACKSLASH, text.start, text.end) < text.end) {
      return sendDocument(sink, id, decode(text));
    }
    sink.begin(id);
    sink.text(text.bytes, text.start, text.end);
    sink.end();
  });
};

interface Layout {
  columns: Columns;
  /** The lines of this piece that lie at or above the header. */
  headerLines: number;
  /** A header in quotes marks a table from R or a spreadsheet, which has quotes instead of backslash escapes. */
  isQuoted?: boolean;
}

function findLayout({ piece, text, options }: Source): Layout {
  const rows = text
    .head()
    .split('\n', MOST_ROWS_ABOVE_HEADER + 1)
    .map((line) => line.split('\t'));
  const numbered = columnsByNumber(options);
  for (const [index, row] of rows.entries()) {
    const columns = columnsInHeader(row.map(unquote), options);
    if (columns)
      return { columns, headerLines: index + 1 - text.linesAbove(), isQuoted: row[columns.text]?.startsWith('"') };
    // Where a header is optional, a row that could be a record is one.
    if (numbered && row.filter((cell) => cell.trim()).length > 1) break;
  }
  if (numbered || rows.flat().join('').trim() === '')
    return { columns: numbered ?? { id: 0, text: 1 }, headerLines: 0 };
  throw noHeader(piece.file.path, rows[0], options);
}
