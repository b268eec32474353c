// Reads a sales export, which has a row for each item of each basket.
import { Span } from '../../lib/bytes/span.ts';
import { BadText } from '../../lib/errors.ts';
import { describeSeparator } from '../tables/options.ts';
import type { Row } from '../tables/row.ts';
import type { BasketFile } from './open.ts';
import type { PairLayout } from './pair-layout.ts';

/** Both are escaped as fields, and valid until the next pair. */
export type OnPair = (id: Span, item: Span) => void;

/** A quoted field may hold line ends, so the piece must start with a row. Returns the count of rows with no item. */
export async function readPairRows({ text, sheet, layout }: BasketFile<PairLayout>, onPair: OnPair): Promise<number> {
  const { headerRow, ids, item } = layout;
  const { separators } = sheet;
  const table = sheet.open(headerRow, true);
  const width = separators && !text.isConverted ? (sheet.rows[Math.max(0, headerRow)]?.length ?? 0) : Infinity;
  const used = [item, ...ids].map((column, at) => ({ column, option: at ? '--id-field' : '--item-field' }));
  const wanted = `a basket's id in column ${ids.map((column) => column + 1).join(' and ')} and an item in column ${item + 1}`;
  const lacking = (row: Row) =>
    row.fault(`does not have ${wanted}. Fill them in, or pass --separator, --id-field or --item-field.`);
  if (sheet.rows.length === 0) return 0;
  if (!separators && Math.max(item, ...ids) >= (table.names?.length ?? 0)) {
    throw new BadText(`the records do not have ${wanted}. Choose fields with --id-field and --item-field.`);
  }

  const id = new Span();
  let emptyCount = 0;
  await table.read((row) => {
    if (row.count > width && !row.isBlankFrom(width)) {
      const remedy = `Put names that hold a ${describeSeparator(separators as string)} in double quotes.`;
      throw row.fault(`has ${row.count} columns, unlike the first row. ${remedy}`);
    }
    // A workbook's row may end at its last filled cell.
    if (row.count <= item && !text.isConverted) throw lacking(row);
    if (row.isEmpty(item)) return void emptyCount++;
    for (const column of ids) if (row.isEmpty(column)) throw lacking(row);
    if (ids.length === 1) id.show(row.span(ids[0]));
    else joinIds(row, ids, id);
    onPair(id, row.span(item));
  }, used);
  return emptyCount;
}

/** Backslashes are doubled already, so `a:b` with `c` cannot be taken for `a` with `b:c`. */
function joinIds(row: Row, ids: number[], id: Span): void {
  id.clear();
  id.appendText(ids.map((column) => row.string(column).replaceAll(':', '\\:')).join(':'));
}
