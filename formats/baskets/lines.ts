// Reads rows that list their items: in all their cells, or in one.
import { unescapeField } from '../../lib/records/escape.ts';
import type { Listener } from '../input/format.ts';
import type { RecordText } from '../input/read-text.ts';
import { openTable } from '../tables/open.ts';
import { Row } from '../tables/row.ts';
import { itemsOf, leavesOf, readJsonRecords, requiredField } from './json.ts';
import type { LineLayout } from './layout.ts';
import { type ListLayout, splitList } from './lists.ts';
import type { BasketFile } from './open.ts';
import type { BasketOptions } from './options.ts';

/** A basket's cells may be empty or repeated. */
export type OnBasket = (items: Row) => void;

function sending(onBasket: OnBasket): (items: string[], line: number) => void {
  const basket = new Row();
  return (items, line) => {
    basket.line = line;
    basket.assignNames(items);
    onBasket(basket);
  };
}

function withoutColumns(columns: number[], onBasket: OnBasket): OnBasket {
  if (columns.length === 0) return onBasket;
  const basket = new Row();
  return (row) => {
    basket.clear(row.text);
    for (let at = 0; at < row.count; at++) if (!columns.includes(at)) basket.add(row.start(at), row.end(at));
    onBasket(basket);
  };
}

export function readLines(
  file: BasketFile<LineLayout>,
  options: BasketOptions,
  listener: Listener,
  onBasket: OnBasket,
) {
  const { path, text, sheet, layout } = file;
  if (!sheet.separators) {
    const send = sending(onBasket);
    const ids = layout.ids.map((column) => sheet.rows[layout.headerRow]?.[column] ?? String(column + 1));
    return readJsonRecords(text, (record, line) => {
      const items = [...leavesOf(record)].flatMap(([name, value]) => (ids.includes(name) ? [] : itemsOf(value, line)));
      send(items, line);
    });
  }
  if (sheet.separators[0] === ' ' && !options.separator) {
    const doubt = `${path} holds commas, semicolons or pipes, but its items were cut at spaces; if that is wrong, pass --separator`;
    const hasComments = sheet.open(-1).dialect?.commentMarks !== undefined;
    if (!hasComments) text.chunks = watching(text.chunks, () => listener.warn(doubt));
  }
  return sheet.open(layout.headerRow).read(withoutColumns(layout.ids, onBasket));
}

/** The head of a file, which decides the separator, may have only baskets of one item. */
async function* watching(chunks: AsyncIterable<Buffer>, onSeparator: () => void): AsyncGenerator<Buffer> {
  let isSeen = false;
  for await (const chunk of chunks) {
    isSeen ||= chunk.includes(0x2c) || chunk.includes(0x3b) || chunk.includes(0x7c);
    yield chunk;
  }
  if (isSeen) onSeparator();
}

export function readLists({ text, sheet, layout }: BasketFile<ListLayout>, options: BasketOptions, onBasket: OnBasket) {
  const { headerRow, column, separator } = layout;
  const send = sending(onBasket);
  const header = sheet.rows[headerRow];
  if (!sheet.separators) {
    const field = header?.[column] ?? options['item-field'] ?? '1';
    const inner = options['item-field']?.slice(field.length + 1);
    return readJsonRecords(text, (record, line) => {
      const value = requiredField(record, field, line);
      send(typeof value === 'string' ? splitList(value.trim(), separator) : itemsOf(value, line, inner), line);
    });
  }
  const width = (header ?? sheet.rows[0] ?? []).length;
  // A list in the last column may have been written without quotes.
  const isLast = column >= width - 1;
  return sheet.open(headerRow).read((row) => {
    if (row.count <= column && !text.isConverted)
      throw row.fault(`has no column ${column + 1} with items. Fill it in, or pass --separator or --item-field.`);
    if (!isLast && !row.isBlankFrom(width))
      throw row.fault(`has ${row.count} columns, unlike the first row. Put the list of items in double quotes.`);
    const cells = (isLast ? row.strings().slice(column) : [row.string(column)]).map(unescapeField);
    if (/^\[\s*[[{]/.test(cells[0] ?? '')) throw row.fault('has a list of lists or records. List only their names.');
    const isOneList = /^[[{]/.test(cells[0] ?? '');
    const items = (isOneList ? [cells.filter(Boolean).join(',')] : cells).flatMap((cell) => splitList(cell, separator));
    send(items, row.line);
  });
}

/** What formats/readers/baskets/rows.ts writes. */
export function readConverted(text: RecordText, onBasket: OnBasket) {
  const table = openTable(text, { candidates: [], namesColumns: () => false, holdsNames: true }, { header: 'no' });
  return table.read(withoutColumns([0], onBasket));
}
