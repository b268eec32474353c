// Turns the first visible sheet with data into CSV.
import { BadText, excerpt, InputError } from '../../lib/errors.ts';
import { formatCount, KIB, plural } from '../../lib/units.ts';
import type { ReaderInput } from '../input/format.ts';
import { LONGEST_RECORD_BYTES } from '../input/record-lines.ts';
import { readNumberWriters } from './xlsx/numbers.ts';
import { rowsOf, rowTooLong, type SheetRow } from './xlsx/sheet.ts';
import { SharedStrings } from './xlsx/strings.ts';
import { openWorkbook, type Sheet, tooLarge } from './xlsx/workbook.ts';
import { openZip } from './zip/members.ts';

/** Empty cells count too, as each becomes a comma. */
const MOST_CELLS = 1_000_000_000;
const CHUNK_LENGTH = 64 * KIB;
const MOST_NAMED_SHEETS = 5;

export default async function* readXlsx({ path, stored, listener }: ReaderInput): AsyncGenerator<Buffer> {
  let strings: SharedStrings | undefined;
  try {
    const workbook = await openWorkbook(await openZip(await stored(), path), path);
    const filled: Sheet[] = [];
    for (const sheet of workbook.sheets) if (await hasData(sheet)) filled.push(sheet);
    const sheet = filled.find(({ isHidden }) => !isHidden) ?? filled[0] ?? workbook.sheets[0];
    const others = filled.filter((other) => other !== sheet).map(({ name }) => excerpt(name));
    if (others.length > MOST_NAMED_SHEETS) others.push(`and ${others.splice(MOST_NAMED_SHEETS).length} more`);
    if (others.length > 0) {
      listener.warn(
        `${path}: only the sheet ${excerpt(sheet.name)} was read, not ${others.join(', ')}. To read another, move it to the front or save it as CSV`,
      );
    }
    strings = new SharedStrings(workbook.strings);
    let bareFormulas = 0;
    yield* csvOf(
      rowsOf(sheet, await readNumberWriters(workbook), () => bareFormulas++),
      strings,
    );
    await strings.readTo(Infinity);
    if (bareFormulas > 0) {
      listener.warn(
        `${path} has ${plural(bareFormulas, 'formula')} with no saved value, read as empty. Open it in a spreadsheet program, and save it again`,
      );
    }
  } catch (error) {
    throw error instanceof BadText ? new InputError(`${path}: ${error.message}`) : error;
  } finally {
    await strings?.close();
  }
}

async function hasData(sheet: Sheet): Promise<boolean> {
  for await (const _ of rowsOf(sheet)) return true;
  return false;
}

/** Also whatever could be taken for another separator, for a comment or for padding. */
function quoted(text: string): string {
  return /[",;|\t\r\n]|^[\s#%\ufeff]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Blank lines keep each row on the line of its number, until cells with line ends have pushed it further down. */
async function* csvOf(batches: AsyncIterable<SheetRow[]>, strings: SharedStrings): AsyncGenerator<Buffer> {
  let csv = '';
  let lineCount = 0;
  let cellCount = 0;
  let width = 0;
  for await (const rows of batches) {
    let lastShared = -1;
    for (const { cells } of rows) {
      for (const { value } of cells) if (typeof value === 'number' && value > lastShared) lastShared = value;
    }
    await strings.readTo(lastShared);
    for (const row of rows) {
      for (const { column } of row.cells) width = Math.max(width, column + 1);
      const cells: string[] = Array(width).fill('');
      let length = 0;
      for (const { column, value } of row.cells) {
        cells[column] = quoted(typeof value === 'number' ? strings.at(value) : value);
        length += cells[column].length;
        if (length > LONGEST_RECORD_BYTES) throw rowTooLong(row);
      }
      cellCount += width;
      if (cellCount > MOST_CELLS) throw tooLarge(`the sheet has more than ${formatCount(MOST_CELLS)} cells`);
      if (length === 0) continue;
      const lines = `${'\n'.repeat(Math.max(0, row.number - 1 - lineCount))}${cells.join(',')}\n`;
      for (let at = lines.indexOf('\n'); at >= 0; at = lines.indexOf('\n', at + 1)) lineCount++;
      csv += lines;
      if (csv.length < CHUNK_LENGTH) continue;
      yield Buffer.from(csv);
      csv = '';
    }
  }
  if (csv !== '') yield Buffer.from(csv);
}
