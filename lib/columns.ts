/** `text` stays text even if it looks like a number. `items` is a list, as itemsets and rules write it. */
export type ColumnType = 'text' | 'number' | 'items';

/** A result's columns by name, in the order of its fields. */
export type Columns = Record<string, ColumnType>;
