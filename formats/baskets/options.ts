import { choice, flag, repeated, text, type Values } from '../../lib/options.ts';
import { readingOptions } from '../input/read-text.ts';
import { tableOptions } from '../tables/options.ts';

export const layoutOptions = {
  baskets: choice(
    ['lines', 'pairs', 'matrix'],
    'A row lists a basket, holds `basket id, item`, or has 0 or 1 for each item (default: found from the first rows)',
  ),
  'item-field': text(
    'FIELD',
    'Column with the item for --baskets pairs, or with a list of items: a name, or a number from 1',
  ),
};

const { 'item-field': itemField } = layoutOptions;

/** For a file with one item of one basket on each row. */
export const pairOptions = {
  ...tableOptions,
  ...readingOptions,
  'id-field': repeated('FIELD', "Column with the basket's id: a name, or a number from 1. May be repeated"),
  'item-field': itemField,
};

/** For a file with one basket on each row. */
export const basketRowOptions = { ...pairOptions, ...layoutOptions };

export const recordsOption = { records: flag("Read basket-reducer's lines") };

export type BasketOptions = Partial<Values<typeof basketRowOptions>>;
