// What the columns of a table of baskets tend to be called.
import { BadText, excerpt } from '../../lib/errors.ts';
import { columnIn, listNames } from '../tables/table.ts';

const BASKET_ID =
  /^(basket|transaction|trans|order|invoice|receipt|ticket|cart|bill|sale|session)(id|no|nr|num|number)?$/;
const OWNER_ID = /^(member|customer|user)(id|no|nr|num|number)?$/;

/** Each list has its likeliest name first: an export may name both the order and the customer. */
const ID_NAMES = [BASKET_ID, new RegExp(`^t?id$|${OWNER_ID.source}`)];
const ITEM_NAMES = [
  /^(item|product|article)(name|description)$/,
  /^(items?|products?|articles?|description)$/,
  /^((item|product|article|stock)(id|no|nr|code|number)|sku)$/,
];
const LIST_NAMES = [
  /^((item|product|article)(s|list|set|ids|names)|(list|set)ofitem(s|ids)|items(bought|purchased)|purchases|skus)$/,
  /^(baskets?|transactions?|cart)$/,
];

const bare = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');

function columnNamed(row: string[], patterns: RegExp[]): number {
  const names = row.map(bare);
  const columns = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
  return columns.find((column) => column >= 0) ?? -1;
}

export const idColumn = (row: string[]) => columnNamed(row, ID_NAMES);
export const itemColumn = (row: string[]) => columnNamed(row, ITEM_NAMES);
export const listColumn = (row: string[]) => columnNamed(row, LIST_NAMES);

export const namesBasket = (name: string) => BASKET_ID.test(bare(name));
export const namesOwner = (name: string) => OWNER_ID.test(bare(name));
export const namesId = (name: string) => idColumn([name]) === 0;
export const isNumberedItem = (name: string) => /^(item|product)[ _]?\(?s?\)?[ _]?\d+$/i.test(name);

/** As pandas and R leave the column of row labels. */
export const isUnnamed = (name: string) => /^(|unnamed: \d+|index|__index_level_\d__|rownames|\.\.\.1)$/i.test(name);

export function describeColumn(header: string[] | undefined, column: number): string {
  return header?.[column] ? excerpt(header[column]) : String(column + 1);
}

/** The columns that an option names. */
export function chosenColumns(header: string[] | undefined, fields: string[], option: string): number[] {
  return fields.map((field) => {
    const column = columnIn(header, field);
    if (column >= 0) return column;
    const among = header ? `among ${listNames(header)}` : 'in a header';
    throw new BadText(`there is no column ${excerpt(field)} ${among}. Give ${option} a name, or a number from 1.`);
  });
}

export function cellsIn(rows: string[][], column: number): string[] {
  return rows.map((row) => row[column] ?? '').filter(Boolean);
}

export function hasRepeats(cells: string[]): boolean {
  return new Set(cells).size < cells.length;
}
