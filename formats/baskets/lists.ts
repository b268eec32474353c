// A column whose cells each hold a whole basket: `tea,jam`, or a list as JSON, Python, R and SQL write it.
import { isColumnNumber } from '../tables/table.ts';
import { cellsIn, chosenColumns, hasRepeats, idColumn, itemColumn, listColumn } from './columns.ts';
import type { BasketOptions } from './options.ts';
import type { Sheet } from './sheet.ts';

export interface ListLayout {
  kind: 'list';
  headerRow: number;
  column: number;
  /** Between the items of a cell without brackets. */
  separator: string;
}

const QUOTED_OR_BARE = /'([^'\\]*(?:\\.[^'\\]*)*)'|"([^"\\]*(?:\\.[^"\\]*)*)"|[^,\s][^,]*/g;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

const isBracketed = (cell: string) => ['[]', '{}'].includes(cell[0] + cell.at(-1)) || /^\(['"].*\)$/.test(cell);

function unescaped(quoted: string): string {
  return quoted.replace(/\\(?:[ux]((?<=u)[\da-f]{4}|(?<=x)[\da-f]{2})|(.))/gi, (_, code, letter) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPED[letter] ?? letter),
  );
}

export function splitList(cell: string, separator: string): string[] {
  if (!isBracketed(cell)) return cell.split(separator);
  const inside = cell.slice(1, -1);
  if (/^[\d\s]+$/.test(inside)) return inside.split(/\s+/);
  return Array.from(inside.matchAll(QUOTED_OR_BARE), ([bare, single, double]) =>
    (single ?? double) === undefined ? bare : unescaped(single ?? double),
  );
}

/** Spaces divide only codes, since names hold them too. */
function separatorIn(cells: string[]): string | undefined {
  const counts = ['|', ';', ','].map((separator) => cells.filter((cell) => cell.includes(separator)).length);
  const most = Math.max(...counts);
  if (most > 0) return '|;,'[counts.findIndex((count) => count > most / 4)];
  const areCodes = cells.every((cell) => cell.split(' ').every((word) => /^(\D|\D*\d+)?$/.test(word)));
  return areCodes && cells.some((cell) => cell.includes(' ')) ? ' ' : undefined;
}

/** Whether most cells divide into short names, many of which come again in other company. */
export function holdsLists(cells: string[]): boolean {
  if (cells.length > 0 && cells.every(isBracketed)) return true;
  const separator = separatorIn(cells);
  if (!separator) return false;
  const lists = [...new Set(cells)].map((cell) => cell.split(separator).map((item) => item.trim()));
  const items = lists.flat();
  const areNames = items.filter((item) => item.split(' ').length > 5).length <= items.length / 10;
  const isDivided = lists.filter((list) => list.length > 1).length > lists.length / 2;
  return areNames && isDivided && new Set(items).size <= 0.8 * items.length;
}

function layoutOf({ rows }: Sheet, headerRow: number, column: number): ListLayout {
  return { kind: 'list', headerRow, column, separator: separatorIn(cellsIn(rows.slice(headerRow + 1), column)) ?? ',' };
}

/** For the column that --item-field names, if it is known to hold lists. */
export function chosenList(sheet: Sheet, field: string): ListLayout {
  const { rows, top, isHeaded } = sheet;
  const first = rows[top] ?? [];
  const hasHeader = isHeaded ?? (!isColumnNumber(field) || Math.max(idColumn(first), listColumn(first)) >= 0);
  if (rows.length === 0) return layoutOf(sheet, -1, 0);
  // A dotted name may reach into the records of a list.
  const isList = (name: string, column: number) => field.startsWith(`${name}.`) && rows[1]?.[column] === '[]';
  const listed = sheet.separators ? -1 : first.findIndex(isList);
  const [column] = listed >= 0 ? [listed] : chosenColumns(hasHeader ? first : undefined, [field], '--item-field');
  return layoutOf(sheet, hasHeader ? top : -1, column);
}

/** A column that is plainly one of lists. */
export function findList(sheet: Sheet, options: BasketOptions): ListLayout | undefined {
  const { rows, top, isHeaded, separators } = sheet;
  const [header = [], ...body] = rows.slice(top);
  const isJson = !separators;
  const areBracketed = (column: number) => {
    const cells = cellsIn(body, column);
    return cells.length > 0 && cells.every((cell) => (isJson ? cell === '[]' : isBracketed(cell)));
  };
  const id = idColumn(header);
  const isOneRowEach = !hasRepeats(cellsIn(body, id));
  const isPlain = (column: number) => {
    if (column < 0 || body.some((row) => row.includes(header[column]))) return false;
    const cells = cellsIn(body, column);
    if (areBracketed(column)) return true;
    if (listColumn([header[column]]) < 0)
      return isOneRowEach && !/description/i.test(header[column]) && holdsLists(cells);
    const runsOn = id >= 0 && id < column && column === header.length - 1 && body.some((row) => row[column + 1]);
    return holdsLists(cells) || (isOneRowEach && (runsOn || separatorIn(cells) !== undefined));
  };
  if (options['item-field']) {
    const layout = chosenList(sheet, options['item-field']);
    return isPlain(layout.column) ? layout : undefined;
  }
  if (isHeaded !== false) {
    const lists = isJson ? header.flatMap((_, column) => (areBracketed(column) ? column : [])) : [];
    const column = [listColumn(header), itemColumn(header)].find(isPlain) ?? (lists.length === 1 ? lists[0] : -1);
    if (column >= 0) return layoutOf(sheet, top, column);
  }
  // A spreadsheet puts quotes around a line that was pasted into one cell.
  const isOneColumn = !isJson && !options.separator && rows.every((row) => row.length === 1);
  const cells = isOneColumn ? cellsIn(rows, 0) : [];
  return separatorIn(cells) !== ' ' && holdsLists(cells) ? layoutOf(sheet, isHeaded ? 0 : -1, 0) : undefined;
}
