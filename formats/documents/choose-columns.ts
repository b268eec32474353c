// Which columns of a table hold a document's id and its text.
import { BadText, excerpt } from '../../lib/errors.ts';
import { sum } from '../../lib/units.ts';
import { columnIn, listNames, type Table } from '../tables/table.ts';
import { type DocumentOptions, ID_NAMES, ROW_NUMBER } from './form.ts';
import { type DocumentTable, isTextName } from './header.ts';

export interface Columns {
  /** With none, a row's id is its number. */
  ids: number[];
  texts: number[];
  /** The text is in no column that was asked for or is called `text`. */
  isGuess?: boolean;
}

/** By how much the text must outweigh every other column to be plainly the text. */
const PLAINLY_MORE = 3;

/** The mean count of words in a column. A web address, a date or a code is not words. */
export function wordiness({ sample, sampleWithLists = sample }: Table, column: number): number {
  const wordsIn = (cell = '') => {
    const bare = cell.slice(0, 2000).trim();
    if (/^(true|false|null|nan?|n\/a)$/i.test(bare) || (/^[!-~]+$/.test(bare) && /[\d/@_]/.test(bare))) return 0;
    return bare.match(/[\u0e00-\u0eff\u3040-\u9fff]{1,2}|\p{L}[\p{L}\p{M}]*/gu)?.length ?? 0;
  };
  return sum(sampleWithLists.map((row) => wordsIn(row[column]))) / (sample.length || 1);
}

export function widthOf({ names, sample }: Table): number {
  return names?.length ?? sample[0]?.length ?? 0;
}

/** The column that is plainly the text: by its name, unless another has far more words, or else by its words. */
function plainText(table: Table, ids: number[]): number | undefined {
  const columns = Array.from({ length: widthOf(table) }, (_, column) => ({
    column,
    words: wordiness(table, column),
    isNamed: isTextName(table.names?.[column] ?? ''),
  }))
    .filter(({ column }) => !ids.includes(column))
    .sort((a, b) => b.words - a.words);
  const [best, next] = columns;
  const [named, nextNamed] = columns.filter(({ isNamed }) => isNamed);
  const outweighs = (one: typeof best, other?: typeof best) =>
    one.words > 0 && one.words >= PLAINLY_MORE * (other?.words ?? 0);
  if (named && !outweighs(best, named) && (!nextNamed || outweighs(named, nextNamed))) return named.column;
  return best && outweighs(best, next) ? best.column : undefined;
}

function describeColumns({ names, sample }: Table): string {
  return names ? `the columns are ${listNames(names)}` : `the first row has ${listNames(sample[0] ?? [])}`;
}

function namedColumn(table: Table, field: string, option: string): number {
  const column = table.columnOf(field);
  if (column >= 0 || (!table.names && table.sample.length === 0)) return Math.max(0, column);
  throw new BadText(
    `no column is called ${excerpt(field)}; ${describeColumns(table)}. Choose by name or number with --${option}.`,
  );
}

export function titleColumn(table: Table, { 'title-field': field }: Partial<DocumentOptions>): number | undefined {
  return field === undefined ? undefined : namedColumn(table, field, 'title-field');
}

export function chooseColumns({ table, isTsv }: DocumentTable, options: Partial<DocumentOptions>): Columns {
  const { names, sample, dialect } = table;
  const columnsOf = (option: 'id-field' | 'text-field') =>
    options[option]
      ?.filter((field) => option === 'text-field' || field !== ROW_NUMBER)
      .map((field) => namedColumn(table, field, option));
  const [givenIds, givenTexts] = [columnsOf('id-field'), columnsOf('text-field')];
  if (!dialect && sample.length === 0)
    return {
      ids: givenIds ?? [table.columnOf('id')],
      texts: givenTexts ?? [table.columnOf('text')],
    };

  const isBareTsv = isTsv && !names;
  const idColumn = ID_NAMES.map((name) => columnIn(names, name)).find((column) => column >= 0);
  const ids = givenIds ?? (isBareTsv ? [0] : idColumn === undefined ? [] : [idColumn]);
  if (givenTexts) return { ids, texts: givenTexts };
  if (columnIn(names, 'text') >= 0) return { ids, texts: [columnIn(names, 'text')] };
  if (sample.length === 0) return { ids, texts: [1] };
  if (isBareTsv) {
    const hasLetters = 2 * sample.filter((row) => /\p{L}/u.test(row[1] ?? 'missing')).length >= sample.length;
    const text = hasLetters ? 1 : (plainText(table, givenIds ?? []) ?? 1);
    // Names over numbers may be a document's id and text after all.
    if (text === 1 || (text === 0 && wordiness(table, 0) < 2)) return { ids, texts: [1] };
    return { ids: givenIds ?? (text === 0 ? [] : ids), texts: [text], isGuess: true };
  }
  const text = plainText(table, ids);
  if (text !== undefined) return { ids, texts: [text], isGuess: true };
  throw new BadText(
    `cannot tell which column holds the text; ${describeColumns(table)}. ` +
      'Choose one or more by name or number with --text-field, or pass --docs lines or --docs files to read it as plain text.',
  );
}
