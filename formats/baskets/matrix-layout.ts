// Whether a table is one-hot: a row for each basket, and a column for each item.
import { BadText } from '../../lib/errors.ts';
import { isNumber } from '../tables/layout.ts';
import { cellsIn, chosenColumns, hasRepeats, isUnnamed, namesId } from './columns.ts';
import { isFlag, meaningOf } from './flags.ts';
import type { BasketOptions } from './options.ts';
import type { Sheet } from './sheet.ts';

/** With fewer rows, an item may be in all of them, and its quantities may all differ. */
const ROWS_TO_JUDGE = 10;

type Role = 'flags' | 'quantities' | 'empty' | 'id' | 'other';

export interface MatrixLayout {
  kind: 'matrix';
  headerRow: number;
  /** For each column. Without a header, its number. */
  names: string[];
  roles: Role[];
}

export const holdsItem = (role: Role) => role !== 'id' && role !== 'other';

const isRising = (cells: string[]) => cells.every((cell, at) => at === 0 || Number(cell) > Number(cells[at - 1]));

function roleOf(body: string[][], column: number, name: string | undefined): Role {
  if (name === '' || (column === 0 && name !== undefined && isUnnamed(name))) return 'id';
  const cells = cellsIn(body, column);
  const meanings = new Set(cells.map(meaningOf));
  const areFlags = !meanings.has('other') && !meanings.has('quantity') && !meanings.has('return');
  // A ticket or a cart may also be an item.
  if (name && namesId(name) && (!areFlags || /id$/i.test(name))) return 'id';
  if (areFlags) return cells.length > 0 ? 'flags' : 'empty';
  const isFull = cells.length === body.length;
  const isDistinct = isFull && !hasRepeats(cells);
  const isLong = body.length >= ROWS_TO_JUDGE;
  if (column === 0 && isDistinct && (meanings.has('other') || isRising(cells) || isLong)) return 'id';
  // A stray word among flags is refused with its line.
  if (meanings.has('other')) return cells.filter(isFlag).length > cells.length / 2 ? 'flags' : 'other';
  return isFull && isLong && !meanings.has('false') ? 'other' : 'quantities';
}

/** Items may be called by numbers, which then differ and are seldom just 0 and 1. */
function isHeader(first: string[], body: string[][]): boolean {
  const names = first.slice(1).filter(Boolean);
  if (first.slice(1).every(isFlag) && (first.length > 1 || isFlag(first[0]))) return false;
  const isUnlikeBody = (name: string, column: number) =>
    meaningOf(name) === 'other' && body.every((row) => meaningOf(row[column] ?? '') !== 'other');
  if (first.some(isUnlikeBody)) return true;
  return !hasRepeats(names) && (isRising(names) || !first[0] || body.every((row) => row.slice(1).every(isFlag)));
}

function layoutOf({ rows, top, isHeaded }: Sheet, options: BasketOptions): MatrixLayout {
  const [first = [], ...rest] = rows.slice(top);
  const hasHeader = isHeaded ?? (rest.length > 0 ? isHeader(first, rest) : !first.every(isFlag));
  const body = hasHeader ? rest : rows;
  // R writes no name above its row labels.
  const isShort = rest.length > 0 && rest.every((row) => row.length === first.length + 1);
  const lacksLabel = isShort && !rest.every((row) => row.at(-1) === '');
  const header = hasHeader ? [...(lacksLabel ? [''] : []), ...first] : undefined;
  const names = header ?? first.map((_, column) => String(column + 1));
  const ids = chosenColumns(header, options['id-field'] ?? [], '--id-field');
  const roles = names.map((_, column) => (ids.includes(column) ? 'id' : roleOf(body, column, header?.[column])));
  return { kind: 'matrix', headerRow: hasHeader ? top : -1, names, roles };
}

/** For a table that is known to be a matrix. */
export function findMatrix(sheet: Sheet, options: BasketOptions): MatrixLayout {
  const layout = layoutOf(sheet, options);
  const count = (...roles: Role[]) => layout.roles.filter((role) => roles.includes(role)).length;
  if (count('flags', 'quantities', 'empty') > 0 || sheet.rows.length === 0) return layout;
  throw new BadText(
    'no column holds 0 and 1, or true and false, so this is no matrix. Check --separator, or leave out --baskets.',
  );
}

/** A matrix, if the table can be nothing else. */
export function plainMatrix(sheet: Sheet, options: BasketOptions, mayBeRagged: boolean): MatrixLayout | undefined {
  const { rows, top } = sheet;
  const width = rows.at(-1)?.length ?? 0;
  const isEven = mayBeRagged || rows.slice(top + 1).filter((row) => row.length !== width).length <= rows.length / 20;
  if (!isEven || (rows[top]?.length ?? 0) < 2) return undefined;
  const layout = layoutOf(sheet, { ...options, 'id-field': undefined });
  const { headerRow, names, roles } = layout;
  const count = (role: Role) => roles.filter((one) => one === role).length;
  const [flags, quantities, others] = [count('flags'), count('quantities'), count('other')];
  const body = rows.slice(headerRow + 1).map((row) => row.filter((_, column) => holdsItem(roles[column] ?? 'id')));
  const cells = body.flat();
  if (flags + quantities < (count('id') + others > 0 ? Math.max(2, 2 * others) : 1)) return undefined;
  if (cells.filter((cell) => meaningOf(cell) === 'other').length > cells.length / 20) return undefined;

  // A list of items has no gaps, and names none twice.
  const isNoList = body.some(
    (row) => hasRepeats(row.filter(Boolean)) || row.some((cell, at) => cell && row[at - 1] === ''),
  );
  const isWordy = headerRow >= 0 && names.some((name) => name && !isNumber(name));
  const hasLetters = cells.some((cell) => /^[a-z]$/i.test(cell));
  const absent = body
    .flatMap((row) => row.slice(0, row.findLastIndex(Boolean) + 1))
    .filter((cell) => meaningOf(cell) === 'false');
  const isPlain =
    quantities > flags / 2
      ? (isWordy || names[0] === '') && absent.length >= cells.length / 4
      : (isNoList && (headerRow >= 0 || quantities + others === 0)) ||
        (isWordy && (!hasLetters || cells.includes('?')));
  return isPlain ? layoutOf(sheet, options) : undefined;
}
