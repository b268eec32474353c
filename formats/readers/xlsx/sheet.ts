// The rows of a sheet that have any value.
import { formatCount } from '../../../lib/units.ts';
import { LONGEST_RECORD_BYTES } from '../../input/record-lines.ts';
import { type NumberWriter, plainNumber } from './numbers.ts';
import { CellText } from './strings.ts';
import { damaged, type Sheet, tooLarge } from './workbook.ts';

/** Excel's own limit. */
export const MOST_COLUMNS = 16_384;
/** Ten times Excel's own limit, which some libraries do not hold to. */
const MOST_ROWS = 10_485_760;

export interface SheetRow {
  /** From 1. */
  number: number;
  /** Only those with a value, from left to right. A number is the place of a shared string. */
  cells: { column: number; value: string | number }[];
}

/** From 0, for a reference such as `AB12`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 0x41; at++) column = 26 * column + (reference.charCodeAt(at) & 0x1f);
  return column - 1;
}

function valueIn(
  text: string,
  { t: type = 'n', s: style = '0' }: Record<string, string>,
  numberWriters: NumberWriter[],
) {
  if (type === 's') return Number(text);
  if (type === 'b') return text === '1' || text === 'true' ? 'TRUE' : 'FALSE';
  if (type === 'd') return text.replace(/T00:00:00(\.0+)?Z?$/, '');
  return type === 'n' ? (numberWriters[Number(style)] ?? plainNumber)(text) : text;
}

/** Yields the rows of each chunk. `onBareFormula` is told of each formula that was saved without its value. */
export async function* rowsOf(
  sheet: Sheet,
  numberWriters: NumberWriter[] = [],
  onBareFormula = () => {},
): AsyncGenerator<SheetRow[]> {
  const text = new CellText();
  const rows: SheetRow[] = [];
  let row: SheetRow = { number: 0, cells: [] };
  let cell: Record<string, string> | undefined;
  let column = -1;
  let rowLength = 0;
  let hasFormula = false;
  let isInData = false;

  function open(name: string, attributes: Record<string, string>): void {
    if (cell) {
      hasFormula ||= name === 'f';
      // An inline string may have a value beside it, which says the same.
      if (name === 'is') text.take();
      text.open(name);
    } else if (name === 'sheetData') isInData = true;
    else if (isInData && name === 'row') {
      row = { number: Math.floor(Number(attributes.r)) || row.number + 1, cells: [] };
      if (row.number > MOST_ROWS) throw tooLarge(`a sheet has more than ${formatCount(MOST_ROWS)} rows`);
      column = -1;
      rowLength = 0;
    } else if (isInData && name === 'c') {
      cell = attributes;
      hasFormula = false;
      column = attributes.r ? columnOf(attributes.r) : column + 1;
      if (column < 0 || row.cells.length >= MOST_COLUMNS) throw damaged(`row ${row.number} has a cell with no place`);
      if (column >= MOST_COLUMNS) throw tooLarge(`a sheet has more than ${formatCount(MOST_COLUMNS)} columns`);
    }
  }

  function close(name: string): void {
    if (cell && name === 'c') {
      const written = text.take();
      rowLength += written.length;
      if (rowLength > LONGEST_RECORD_BYTES) throw rowTooLong(row);
      if (written !== '') row.cells.push({ column, value: valueIn(written, cell, numberWriters) });
      else if (hasFormula && cell.t !== 'str') onBareFormula();
      cell = undefined;
    } else if (cell) text.close(name);
    else if (name === 'sheetData') isInData = false;
    else if (isInData && name === 'row' && row.cells.length > 0) rows.push(row);
  }

  for await (const _ of sheet.part.events({ open, close, text: (run) => text.add(run) })) {
    if (rows.length > 0) yield rows.splice(0);
  }
}

export function rowTooLong({ number }: SheetRow): Error {
  return tooLarge(`row ${number} has more than ${formatCount(LONGEST_RECORD_BYTES)} characters`);
}
