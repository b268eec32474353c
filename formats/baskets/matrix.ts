// Reads a one-hot table. A row with no true cell is still a basket.
import { Names } from '../../lib/bytes/names.ts';
import { LF } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { plural } from '../../lib/units.ts';
import type { Listener } from '../input/format.ts';
import { BadRecord } from '../input/read-text.ts';
import { sampleRows } from '../tables/layout.ts';
import { Row } from '../tables/row.ts';
import type { Dialect } from '../tables/row-cutter.ts';
import { cellsIn } from './columns.ts';
import { type Meaning, meaningOf } from './flags.ts';
import { leavesOf, readJsonRecords } from './json.ts';
import { holdsItem, type MatrixLayout } from './matrix-layout.ts';
import type { BasketFile } from './open.ts';

const MOST_REMEMBERED_CELLS = 10_000;
const BYTE_MEANINGS = Array.from({ length: 128 }, (_, byte) => meaningOf(String.fromCharCode(byte)));

/** Knows the few spellings of a file by their bytes. */
class Meanings {
  private readonly cells = new Names();
  private readonly meanings: Meaning[] = [];

  of(row: Row, column: number): Meaning {
    const length = row.end(column) - row.start(column);
    if (length <= 1) return length === 0 ? 'false' : BYTE_MEANINGS[row.text.bytes[row.start(column)]];
    if (this.cells.size === MOST_REMEMBERED_CELLS || length > 40) return meaningOf(row.string(column));
    const number = this.cells.numberOf(row.span(column));
    this.meanings[number] ??= meaningOf(row.string(column));
    return this.meanings[number];
  }
}

export async function readMatrix(file: BasketFile<MatrixLayout>, listener: Listener, onBasket: (items: Row) => void) {
  let hasQuantities = false;
  function isPresent(meaning: Meaning): boolean | undefined {
    if (meaning === 'quantity' || meaning === 'return') hasQuantities = true;
    return meaning === 'other' ? undefined : meaning === 'true' || meaning === 'quantity';
  }
  await (file.sheet.separators ? readCells : readFields)(file, isPresent, onBasket);
  if (hasQuantities)
    listener.warn(`${file.path} has numbers besides 0 and 1; a basket holds an item if its number is above 0`);
}

type IsPresent = (meaning: Meaning) => boolean | undefined;

function noFlag(line: number, cell: string, name: string): BadRecord {
  const problem = `${excerpt(cell)} in column ${excerpt(name)} is not 0, 1, true or false`;
  return new BadRecord(line, `${problem}. Correct it, or leave the column out with --id-field.`);
}

async function readCells(file: BasketFile<MatrixLayout>, isPresent: IsPresent, onBasket: (items: Row) => void) {
  const { text, sheet, layout } = file;
  const table = sheet.open(layout.headerRow);
  const columns = layout.roles.flatMap((role, column) => (holdsItem(role) ? column : []));
  const width = layout.names.length;
  const [names, basket, meanings] = [new Row(), new Row(), new Meanings()];
  names.assign(layout.names);
  const hasBlanks = table.sample.some((row) => columns.some((column) => !row[column]));
  const hasZeros = table.sample.some((row) => columns.some((at) => row[at] && meaningOf(row[at]) === 'false'));
  // Only where false is left blank is a row of separators a basket, and a short row whole.
  const isSparse = hasBlanks && !hasZeros;
  if (isSparse && !layout.roles.includes('id')) {
    const dialect = table.dialect as Dialect;
    const headerLines = (sampleRows(text, dialect)[layout.headerRow]?.endLine ?? 0) - text.linesAbove();
    text.chunks = watchingBlankRows(text.chunks, dialect.separators, headerLines, () => onBasket(new Row()));
  }
  const isLabelled = layout.roles[0] === 'id' && cellsIn(table.sample, 0).length > table.sample.length / 2;
  await table.read((row) => {
    if (isLabelled && /^(grand )?(totals?|sum)\W*$/i.test(row.string(0)))
      throw row.fault('is a row of sums, and no basket. Remove it, or pass --skip-bad-records.');
    if (!row.isBlankFrom(width) || (row.count < width && !isSparse && !text.isConverted))
      throw row.fault(
        `has ${plural(row.count, 'cell')}, but the matrix has ${width} columns. Give each row a cell for each.`,
      );
    basket.clear(names.text);
    for (let at = 0; at < columns.length && columns[at] < row.count; at++) {
      const column = columns[at];
      const meaning = meanings.of(row, column);
      if (meaning === 'false') continue;
      const isThere = isPresent(meaning);
      if (isThere === undefined) throw noFlag(row.line, row.string(column), layout.names[column]);
      if (isThere) basket.add(names.start(column), names.end(column));
    }
    // A row with neither a label nor an item is one of units or of dashes.
    if (basket.count > 0 || !isLabelled || !row.isEmpty(0)) onBasket(basket);
  });
}

/** A table gives no blank rows, so those that have separators are found here. */
async function* watchingBlankRows(chunks: AsyncIterable<Buffer>, separators: string, from: number, onRow: () => void) {
  const separator = separators.charCodeAt(0);
  let [line, hasSeparator, isFilled] = [0, false, false];
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte === LF) {
        if (line++ >= from && hasSeparator && !isFilled) onRow();
        hasSeparator = false;
        isFilled = false;
      } else if (byte === separator) hasSeparator = true;
      else if (byte > 0x20 && byte !== 0x22) isFilled = true;
    }
    yield chunk;
  }
  if (line >= from && hasSeparator && !isFilled) onRow();
}

function readFields({ text, layout }: BasketFile<MatrixLayout>, isPresent: IsPresent, onBasket: (items: Row) => void) {
  const leftOut = new Set(layout.names.filter((_, column) => !holdsItem(layout.roles[column])));
  const basket = new Row();
  return readJsonRecords(text, (record, line) => {
    const items: string[] = [];
    for (const [name, value] of leavesOf(record)) {
      if (!value || leftOut.has(name)) continue;
      const cell = typeof value === 'object' ? '[…]' : String(value).trim();
      const isThere = isPresent(meaningOf(cell));
      if (isThere === undefined) throw noFlag(line, cell, name);
      if (isThere) items.push(name);
    }
    basket.line = line;
    basket.assignNames(items);
    onBasket(basket);
  });
}
