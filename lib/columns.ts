import { choice, type Option } from './options.ts';

/** `text` stays text even if it looks like a number. `items` is a list, as itemsets and rules write it. */
export const COLUMN_TYPES = ['text', 'number', 'items'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** A result's columns by name, in the order of its fields. */
export type Columns = Record<string, ColumnType>;

export const RESULT_FORMATS = ['tsv', 'csv', 'jsonl'] as const;

export interface ResultLayout {
  format: (typeof RESULT_FORMATS)[number];
  columns: Columns;
}

export const formatOption = {
  format: choice(RESULT_FORMATS, 'Name the columns, and quote text instead of escaping it; -o then gets one part'),
};

/** A name must fit the label that kernels/result-rows.ts has for it. */
const COLUMN = new RegExp(`^[a-zA-Z]\\w{0,23}:(${COLUMN_TYPES.join('|')})$`);

const columnsOption: Option<Columns> = {
  describe: `The name and type of each field. The types are ${COLUMN_TYPES.join(', ')}`,
  placeholder: 'NAME:TYPE,...',
  wanted: 'a list such as word:text,count:number',
  parse(list) {
    const entries = list.split(',');
    const columns = Object.fromEntries(entries.flatMap((entry) => (COLUMN.test(entry) ? [entry.split(':')] : [])));
    return Object.keys(columns).length === entries.length ? columns : undefined;
  },
};

export const layoutOptions = { ...formatOption, columns: columnsOption };

export function layoutArguments({ format, columns }: ResultLayout): string[] {
  return [`--format=${format}`, `--columns=${Object.entries(columns).map((column) => column.join(':'))}`];
}
