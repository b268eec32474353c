// How a table holds its baskets, judged from its head, so that the planner and all splits of the file agree.
import { BadText } from '../../lib/errors.ts';
import { columnIn, isColumnNumber } from '../tables/table.ts';
import { chosenColumns, idColumn, isNumberedItem, isUnnamed, namesId } from './columns.ts';
import { chosenList, findList, type ListLayout } from './lists.ts';
import { findMatrix, type MatrixLayout, plainMatrix } from './matrix-layout.ts';
import type { BasketOptions } from './options.ts';
import { findPairs, isPlainlyPairs, namedPairs, type PairLayout } from './pair-layout.ts';
import type { Sheet } from './sheet.ts';

export interface LineLayout {
  kind: 'lines';
  headerRow: number;
  /** The columns that hold no items. */
  ids: number[];
}

export type BasketLayout = LineLayout | ListLayout | MatrixLayout | PairLayout;

export function findBasketLayout(sheet: Sheet, options: BasketOptions, isConverted: boolean): BasketLayout {
  const { baskets, 'id-field': idFields, 'item-field': itemField } = options;
  const isJson = !sheet.separators;
  if (baskets === 'pairs') return findPairs(sheet, options);
  if (baskets === 'matrix') return findMatrix(sheet, options);
  if (baskets === 'lines') {
    if (itemField) return chosenList(sheet, itemField);
    return (isJson && findList(sheet, options)) || findLines(sheet, options);
  }
  if (itemField) {
    if (idFields) return (isJson && findList(sheet, options)) || findPairs(sheet, options);
    return findList(sheet, options) ?? namedPairs(sheet, options) ?? chosenList(sheet, itemField);
  }
  const pairs = namedPairs(sheet, options);
  const found =
    findList(sheet, options) ??
    (pairs && (idFields || isPlainlyPairs(sheet, pairs, options)) ? pairs : undefined) ??
    plainMatrix(sheet, options, isConverted);
  if (found || !idFields || sheet.rows.length === 0) return found ?? findLines(sheet, options);
  throw new BadText(
    'cannot tell where the items are. Add --item-field for their column, --baskets lines if all other cells are items, ' +
      'or --docs for documents.',
  );
}

/** `Item1,Item2`, or pandas' `0,1,2` above names, with or without a column of ids. */
function isNumberedHeader([first = [], ...body]: string[][]): boolean {
  const names = first.slice(first.length > 2 && (namesId(first[0]) || isUnnamed(first[0])) ? 1 : 0);
  if (names.length < 2 || body.length === 0) return false;
  const cells = () => body.flatMap((row) => row.slice(first.length - names.length));
  // Items may themselves be called item1 and item2, but then they come again.
  if (names.every(isNumberedItem)) return !cells().some(isNumberedItem);
  const isCounting = names.every((name, column) => name === String(column));
  return isCounting && body.every((row) => row.length === first.length) && !cells().some((cell) => /^\d+$/.test(cell));
}

function findLines({ rows, isHeaded }: Sheet, { 'id-field': idFields }: BasketOptions): LineLayout {
  const first = rows[0] ?? [];
  const isNumbered = isHeaded !== false && isNumberedHeader(rows);
  const namesIds = idFields?.some((field) => !isColumnNumber(field) || idColumn(first) === columnIn(first, field));
  const hasHeader = isHeaded ?? (isNumbered || namesIds);
  const ownIds = isNumbered && (namesId(first[0]) || isUnnamed(first[0])) ? [0] : [];
  const ids =
    idFields && rows.length > 0 ? chosenColumns(hasHeader ? first : undefined, idFields, '--id-field') : ownIds;
  return { kind: 'lines', headerRow: hasHeader ? 0 : -1, ids };
}
