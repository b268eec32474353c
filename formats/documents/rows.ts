// Documents that are the rows of a table.
import { plural } from '../../lib/units.ts';
import { BadRecord } from '../input/read-text.ts';
import { nameOf } from '../input/recognise.ts';
import type { Row } from '../tables/row.ts';
import { type Columns, chooseColumns, titleColumn, widthOf } from './choose-columns.ts';
import { asTitle, type Form, type TableForm } from './form.ts';
import { type DocumentTable, openDocumentTable } from './header.ts';

const EMPTY_LINE = Buffer.from('\n\n');

export const readRowDocuments: Form = async ({ piece, text, options, numberedId, admit }, sink) => {
  const opened = openDocumentTable(text, nameOf(piece.file), options.docs as TableForm, options);
  const columns = chooseColumns(opened, options);
  const { ids, texts } = columns;
  const checkWidth = widthCheck(opened, columns);
  const title = titleColumn(opened.table, options);
  const used = [
    // A record may lack its title.
    ...(title === undefined || [...ids, ...texts].includes(title) ? [] : [{ column: title, joinsList: true }]),
    ...ids.map((column) => ({ column, option: '--id-field' })),
    ...texts.map((column) => ({ column, option: '--text-field', joinsList: true })),
  ];
  const idOf = (row: Row) =>
    ids.length === 1 ? row.string(ids[0]).trim() : ids.map((column) => row.string(column).trim()).join(':');

  let numbers = 0;
  const lines = await opened.table.read((row) => {
    const number = numbers++;
    checkWidth(row);
    const id = idOf(row);
    const isNumbered = ids.length === 0;
    if (!isNumbered) admit(id, row.line);
    sink.begin(isNumbered ? numberedId(number) : id);
    for (let at = 0; at < texts.length; at++) {
      if (at > 0) sink.text(EMPTY_LINE, 0, EMPTY_LINE.length);
      sink.text(row.text.bytes, row.start(texts[at]), row.end(texts[at]));
    }
    if (title !== undefined) sink.title?.(asTitle(row.string(title)));
    sink.end();
  }, used);
  return { lines, numbers };
};

/** A row with too many cells has a separator inside its text, the rest of which would be lost. */
function widthCheck({ table, isTsv }: DocumentTable, { ids, texts }: Columns): (row: Row) => void {
  const { dialect, names } = table;
  if (!dialect) return () => {};
  const least = Math.max(...ids, ...texts) + 1;
  const width = Math.max(widthOf(table), least);
  const isWidthKnown = isTsv ? names !== undefined && texts.includes(width - 1) : widthOf(table) > 0;
  return (row) => {
    if (row.count >= least && (row.count <= width || !isWidthKnown || row.isBlankFrom(width))) return;
    if (isTsv && row.count < least) {
      const problem = `the record has ${plural(row.count, 'column')}, but column ${least} is needed`;
      const remedy = 'Separate columns with TAB, or pass --multiline if quoted fields hold line ends, or --docs lines.';
      throw new BadRecord(row.line, `${problem}. ${remedy}`);
    }
    const remedy =
      dialect.quoting === 'escapes'
        ? 'Write a TAB inside a field as \\t, or pass --multiline if fields are quoted.'
        : `Put a field that holds ${JSON.stringify(dialect.separators)} in double quotes.`;
    throw new BadRecord(
      row.line,
      `the record has ${plural(row.count, 'field')} where ${width} are expected. ${remedy}`,
    );
  };
}
