// Which columns of a sales export hold the basket's id and the item.
import { BadText } from '../../lib/errors.ts';
import { isHeadedColumn, MOST_ROWS_ABOVE_HEADER } from '../tables/layout.ts';
import { columnIn, isColumnNumber, listNames } from '../tables/table.ts';
import { cellsIn, hasRepeats, idColumn, itemColumn, namesBasket } from './columns.ts';
import type { BasketOptions } from './options.ts';
import type { Sheet } from './sheet.ts';

export interface PairLayout {
  kind: 'pairs';
  headerRow: number;
  ids: number[];
  item: number;
}

/** By a header that has the names in the options, or else names that exports use. */
export function namedPairs({ rows, isHeaded, separators }: Sheet, options: BasketOptions): PairLayout | undefined {
  const { 'id-field': idFields, 'item-field': itemField } = options;
  if (isHeaded === false || (idFields?.every(isColumnNumber) && isColumnNumber(itemField ?? ''))) return undefined;
  for (const [headerRow, row] of rows.slice(0, separators ? MOST_ROWS_ABOVE_HEADER + 1 : 1).entries()) {
    const ids = idFields?.map((field) => columnIn(row, field)) ?? [idColumn(row)];
    const item = itemField ? columnIn(row, itemField) : itemColumn(row);
    if (Math.min(item, ...ids) >= 0) return { kind: 'pairs', headerRow, ids, item };
  }
  return undefined;
}

/** For a table that is known to hold pairs. */
export function findPairs(sheet: Sheet, options: BasketOptions): PairLayout {
  const named = namedPairs(sheet, options);
  if (named) return named;
  const { 'id-field': idFields, 'item-field': itemField } = options;
  const { rows } = sheet;
  const first = rows[0] ?? [];
  const [item, ...ids] = [itemField ?? '2', ...(idFields ?? ['1'])].map((field) => columnIn(undefined, field));
  const isHeaded = sheet.isHeaded ?? first.some((_, column) => isHeadedColumn(rows, column));
  // Under a header with other names, any two of several columns might be the right ones.
  const isAmbiguous = isHeaded && first.length > 2 && !(idFields && itemField);
  if (rows.length > 0 && (Math.min(item, ...ids) < 0 || isAmbiguous || (ids.includes(item) && !itemField))) {
    throw new BadText(
      `cannot tell which of the columns ${listNames(first)} hold the basket's id and the item. ` +
        'Choose them by name or number with --id-field and --item-field.',
    );
  }
  return { kind: 'pairs', headerRow: isHeaded ? 0 : -1, ids, item };
}

/** Whether the rows bear the header out, which might also be a basket of a cart and an article, or head a catalogue. */
export function isPlainlyPairs(
  { rows, top }: Sheet,
  { headerRow, ids: [id], item }: PairLayout,
  options: BasketOptions,
): boolean {
  const [header, ...body] = rows.slice(headerRow);
  const items = cellsIn(body, item);
  const fitting = body.filter((row) => row.length <= header.length && row.length > Math.max(id, item));
  const isTable = headerRow <= top + 2 && body.length > 0 && fitting.length >= 0.9 * body.length;
  const comesAgain = body.some((row) => row[id] !== header[id] && row.includes(header[item]));
  const areFlags = header.length > 2 && items.every((cell) => /^([01](\.0)?|true|false)$/i.test(cell));
  // With --header yes, the cells of a wider table may be meant as items.
  const mayBeOwned = (!options.header || header.length === 2) && hasRepeats(cellsIn(body, id));
  return isTable && !comesAgain && !areFlags && (namesBasket(header[id]) || mayBeOwned);
}
