// Rows with named columns, whatever they were stored as. Documents, edges, baskets, queries and ranks all come this way.
import type { RecordText } from '../input/read-text.ts';
import { JsonTable } from './json-table.ts';
import { findLayout, type Layout, type TableRules } from './layout.ts';
import type { TableOptions } from './options.ts';
import type { Row } from './row.ts';
import { type Dialect, RowCutter, type TakeRows } from './row-cutter.ts';
import { columnIn, type Table, type UsedColumn } from './table.ts';

export function openTable(text: RecordText, rules: TableRules, options: Partial<TableOptions> = {}): Table {
  if (text.format?.rows === 'jsonl') return new JsonTable(text, rules.holdsNames);
  if (text.format?.rows !== 'csv') return new SeparatedTable(text, findLayout(text, rules, options));
  // A reader has written it, so nothing need be guessed but the header.
  const { header } = options;
  return new SeparatedTable(text, findLayout(text, rules, { header, separator: 'comma', multiline: true }));
}

class SeparatedTable implements Table {
  readonly dialect: Dialect;
  readonly names?: string[];
  readonly sample: string[][];

  constructor(
    private readonly text: RecordText,
    private readonly layout: Layout,
  ) {
    ({ dialect: this.dialect, names: this.names, sample: this.sample } = layout);
  }

  columnOf(field: string): number {
    return columnIn(this.names, field);
  }

  async read(onRow: (row: Row) => void, _used?: UsedColumn[], takeRows?: TakeRows): Promise<number> {
    const { text } = this;
    const headerLines = this.layout.headerLines - text.linesAbove();
    const cutter = new RowCutter(this.dialect, {
      takeRows: takeRows && ((batch) => (batch.line >= headerLines ? takeRows(batch) : undefined)),
      row(row) {
        if (row.line >= headerLines) onRow(row);
      },
      reject(error, line) {
        if (line >= headerLines) text.reject(error);
      },
    });
    for await (const chunk of text.chunks) cutter.push(chunk);
    cutter.finish();
    return cutter.lineCount;
  }
}
