// Tables that are about to be mined as lines of items, though they look like something else.
import { isHeadedColumn, isNumber } from '../tables/layout.ts';
import { cellsIn, hasRepeats, idColumn, itemColumn } from './columns.ts';
import { isFlag } from './flags.ts';
import type { LineLayout } from './layout.ts';
import { holdsLists } from './lists.ts';
import type { Sheet } from './sheet.ts';

const TEXT_NAME = /^(text|body|contents?|review|message|abstract|sentence|tweet)$/i;
const WORDS_IN_TEXT = 9;
const ROWS_TO_JUDGE = 8;

function isProse(cells: string[]): boolean {
  return cells.filter((cell) => cell.split(' ', WORDS_IN_TEXT).length === WORDS_IN_TEXT).length > cells.length / 2;
}

/** Whether a column is called a text, or is full of sentences. */
export function holdsTexts({ rows, top }: Sheet): boolean {
  const [first = [], ...body] = rows.slice(top);
  const isTable = body.length > 0 && body.every((row) => row.length === first.length);
  const isText = (name: string, column: number) =>
    (TEXT_NAME.test(name) && !body.some((row) => row.includes(name))) || isProse(cellsIn(body, column));
  return isTable && first.some(isText);
}

/** What the file looks like, and the options that would read it so. */
export function doubtAboutLines(sheet: Sheet, { headerRow }: LineLayout): string | undefined {
  const { rows, top, isHeaded, separators } = sheet;
  const [first = [], ...body] = rows.slice(top);
  if (holdsTexts(sheet)) return 'looks like a table of texts; to mine their words, pass --text-field or --docs';
  if (isHeaded !== false && Math.min(idColumn(first), itemColumn(first)) >= 0)
    return 'starts like a sales export; if it is one, pass --baskets pairs';
  const flags = rows.map((row) => row.filter((cell) => cell && isFlag(cell.normalize('NFKC'))));
  if (flags.flat().length > rows.flat().filter(Boolean).length / 3 && flags.some(hasRepeats))
    return 'looks like a matrix, whose 0 and 1 were mined as items; leave one header row, and pass --baskets matrix';
  if (/^(#( |$)|```)/.test(rows[0]?.[0] ?? '')) return 'starts with a note, which was mined as a basket; remove it';
  const sentences = rows.filter((row) => row.length >= 4 && /\p{L}{2}[.!?]["”]?$/u.test(row.at(-1) as string));
  if (sentences.length > rows.length / 2 || isProse(rows.flat()))
    return 'looks like prose; to mine its words, pass --docs lines';
  const isTable = first.length > 1 && body.length > 1 && body.every((row) => row.length === first.length);
  if (!isTable) return undefined;

  const columns = first.map((_, column) => cellsIn(body, column));
  const listed = separators === ' \t' ? -1 : columns.findIndex(holdsLists);
  if (listed >= 0 && !hasRepeats(columns[listed === 0 ? 1 : 0]))
    return `seems to have whole baskets in column ${listed + 1}; if so, pass --item-field ${listed + 1}`;
  const [ids, items] = columns;
  const areIds =
    ids.every((cell) => /\d$/.test(cell)) && ids.some((cell, at) => cell === (at ? ids[at - 1] : first[0]));
  if (first.length === 2 && areIds && !items.some((cell) => /\d$/.test(cell)))
    return "seems to have a basket's id and one item on each row; if so, pass --baskets pairs";
  if (isHeaded !== undefined || headerRow >= 0) {
    return !separators && isHeaded && headerRow >= 0 && first.some((name) => !/\d$/.test(name))
      ? 'has records whose values are all taken as items; to choose, pass --id-field and --item-field'
      : undefined;
  }
  const cells = new Set(columns.flat());
  const isFull = columns.every((column) => column.length > body.length / 2);
  const standsAlone = first.every((name) => !cells.has(name) && !isNumber(name));
  const hasFewValues =
    body.length >= ROWS_TO_JUDGE && columns.some((column) => new Set(column).size <= body.length / 3);
  if (!standsAlone || !isFull || !(hasFewValues || first.some((_, column) => isHeadedColumn([first, ...body], column))))
    return undefined;
  return (
    'seems to start with a header, which was mined as a basket; pass --header yes to take all other cells as items, ' +
    'or choose columns with --id-field and --item-field'
  );
}
