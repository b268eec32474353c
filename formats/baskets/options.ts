import { choice, flag, text, type Values } from '../../lib/options.ts';
import { documentOptions } from '../documents/form.ts';
import { readingOptions } from '../input/read-text.ts';
import { tableOptions } from '../tables/separators.ts';

const { 'id-field': idField } = documentOptions;

/** For a file with one basket on each line. */
export const basketLineOptions = { ...tableOptions, ...readingOptions };

export const itemFieldOption = {
  'item-field': text('FIELD', 'With --baskets pairs, the column with the item: a name, or a number from 1'),
};

/** For a file with one item of one basket on each row. */
export const pairOptions = { ...basketLineOptions, 'id-field': idField, ...itemFieldOption };

export const layoutOption = {
  baskets: choice(['lines', 'pairs'], 'A line is a whole basket (the default), or `basket id, item`'),
};

export const recordsOption = { records: flag("Read basket-reducer's lines") };

export type BasketLineOptions = Values<typeof basketLineOptions>;
export type PairOptions = Values<typeof pairOptions>;
