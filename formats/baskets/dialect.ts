// How a file of baskets is laid out, judged from its head.

import { BadText } from '../../lib/errors.ts';
import { columnsInHeader, MOST_ROWS_ABOVE_HEADER } from '../documents/columns.ts';
import {
  isHeadedColumn,
  type Sample,
  SEPARATORS,
  type Separator,
  sampleOf,
  splitFields,
} from '../tables/separators.ts';
import { listNames } from '../tables/table.ts';
import type { BasketLineOptions, PairOptions } from './options.ts';

export interface Dialect {
  separator: Separator;
  /** Lines down to and including the header. */
  headerLines: number;
  header?: string;
}

export interface PairDialect extends Dialect {
  columns: { id: number; item: number };
  width: number;
}

const NUMBERED_ITEM = /^(item|product)[ _]?\(?s?\)?[ _]?\d+$/i;

/** Each list has its likeliest name first: an export may name both the order and the customer. */
const ID_NAMES = [
  /^(basket|transaction|trans|order|invoice|receipt|ticket|cart|bill|sale|session)(id|no|nr|num|number)?$/,
  /^(t?id|(member|customer|user)(id|no|nr|num|number)?)$/,
];
const ITEM_NAMES = [
  /^(item|product|article)(name|description)$/,
  /^(items?|products?|articles?|description)$/,
  /^((item|product|article|stock)(id|no|nr|code|number)|sku)$/,
];

function fieldsOf({ rows }: Sample, separator: Separator): string[][] {
  return rows.map(
    ({ text }) => splitFields(text, SEPARATORS[separator]) ?? splitFields(`${text}"`, SEPARATORS[separator]) ?? [],
  );
}

/** Names often hold spaces and sometimes commas, so a rarer separator wins even if it divides fewer lines. */
function findSeparator(sample: Sample, options: BasketLineOptions): Separator {
  const given = options.separator ?? sample.declared;
  if (given) return given;
  function dividedRows(name: Separator): number {
    const rows = sample.rows.filter(({ text }) => text.includes(SEPARATORS[name][0]));
    return fieldsOf({ ...sample, rows }, name).filter((row) => row.filter(Boolean).length > 1).length;
  }
  const [tab, semicolon, comma] = (['tab', 'semicolon', 'comma'] as const).map(dividedRows);
  const most = Math.max(tab, semicolon, comma);
  if (most === 0 || most <= dividedRows('space') / 20) return 'space';
  return tab > most / 4 ? 'tab' : semicolon > most / 4 ? 'semicolon' : 'comma';
}

function withHeader(sample: Sample, separator: Separator, row: number): Dialect {
  return {
    separator,
    headerLines: sample.rows[row]?.number ?? sample.declarationLines,
    header: sample.rows[row]?.text,
  };
}

export function findLineDialect(head: string, options: BasketLineOptions): Dialect & { looksLikePairs: boolean } {
  const sample = sampleOf(head);
  const separator = findSeparator(sample, options);
  const [first = []] = fieldsOf({ ...sample, rows: sample.rows.slice(0, 1) }, separator);
  // Items may themselves be called item1 and item2, but then they come again.
  const isNumbered = first.length > 1 && first.every((name) => NUMBERED_ITEM.test(name));
  const others = isNumbered ? fieldsOf(sample, separator).slice(1) : [];
  const looksLikeHeader = others.length > 0 && !others.flat().some((name) => NUMBERED_ITEM.test(name));
  const looksLikePairs = !options.header && [ID_NAMES, ITEM_NAMES].every((names) => knownColumn(first, names));
  const hasHeader = options.header ? options.header === 'yes' : looksLikeHeader;
  return { ...withHeader(sample, separator, hasHeader ? 0 : -1), looksLikePairs };
}

export function findPairDialect(head: string, options: PairOptions): PairDialect {
  const sample = sampleOf(head);
  const separator = findSeparator(sample, options);
  const rows = fieldsOf(sample, separator);
  const { 'id-field': idField, 'item-field': itemField, header } = options;
  for (const [index, row] of header === 'no' ? [] : rows.slice(0, MOST_ROWS_ABOVE_HEADER + 1).entries()) {
    const [id, item] = [idField ?? knownColumn(row, ID_NAMES), itemField ?? knownColumn(row, ITEM_NAMES)];
    const named = id && item && columnsInHeader(row, { 'id-field': id, 'text-field': item });
    if (named)
      return {
        ...withHeader(sample, separator, index),
        columns: { id: named.id, item: named.text },
        width: row.length,
      };
  }
  const first = rows[0] ?? [];
  const [id, item] = [idField ?? '1', itemField ?? '2'].map((field) =>
    /^[1-9]\d*$/.test(field) ? Number(field) - 1 : -1,
  );
  const hasHeader = header ? header === 'yes' : first.some((_, column) => isHeadedColumn(rows, column));
  // Under a header with other names, any two of several columns might be the right ones.
  const isAmbiguous = hasHeader && first.length > 2 && !(idField && itemField);
  if (rows.length > 0 && (id < 0 || item < 0 || isAmbiguous)) {
    throw new BadText(
      `cannot tell which of the columns ${listNames(first)} hold the basket's id and the item. ` +
        'Choose them by name or number with --id-field and --item-field.',
    );
  }
  return { ...withHeader(sample, separator, hasHeader ? 0 : -1), columns: { id, item }, width: first.length };
}

function knownColumn(row: string[], patterns: RegExp[]): string | undefined {
  const matching = (pattern: RegExp) => row.find((name) => pattern.test(name.toLowerCase().replace(/[^a-z\d]/g, '')));
  return patterns.map(matching).find(Boolean);
}
