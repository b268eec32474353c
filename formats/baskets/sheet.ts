// A file of baskets as a table. Which row is its header depends on its layout, so the first rows are looked at first.
import type { RecordText } from '../input/read-text.ts';
import { filledCount, firstWideRow, type TableRules } from '../tables/layout.ts';
import { openTable } from '../tables/open.ts';
import type { TableOptions } from '../tables/options.ts';
import type { Table } from '../tables/table.ts';

const SPACES = ' \t';

export interface Sheet {
  /** The first rows, with any title and header. */
  rows: string[][];
  /** The row that is a header if any is. */
  top: number;
  /** Whether there is a header, if the user or the format says so. */
  isHeaded?: boolean;
  /** Undefined for JSON. */
  separators?: string;
  /** The table below this one of `rows`; below none, if it is -1. */
  open(headerRow: number, isMultiline?: boolean): Table;
}

/** Names often hold spaces and sometimes commas, so a rarer separator wins even if it divides fewer lines. */
function chooseSeparator(rowsBy: (separators: string) => string[][]): string {
  const [tab, semicolon, comma, pipe, space] = ['\t', ';', ',', '|', SPACES].map(
    (separators) => rowsBy(separators).filter((row) => filledCount(row) > 1).length,
  );
  const most = Math.max(tab, semicolon, comma);
  if (pipe > 2 * most && pipe > 1.5 * space) return '|';
  if (most === 0 || most <= space / 20) return SPACES;
  return tab > most / 4 ? '\t' : semicolon > most / 4 ? ';' : ',';
}

/** `#` may start an item, but not among lists of numbers, where SPMF and others make it a comment. */
function hasComments(head: string): boolean {
  if (!/^[#%]/m.test(head)) return false;
  const others = head.split('\n').filter((line) => !/^[#%]/.test(line) && line.trim());
  return others.some((line) => /\d[ \t]+\d/.test(line)) && others.every((line) => /^[\d\s]+$/.test(line));
}

export function openSheet(text: RecordText, options: Partial<TableOptions>, quoting?: TableRules['quoting']): Sheet {
  const rules: TableRules = {
    candidates: [],
    chooseSeparator,
    namesColumns: () => false,
    looksHeaded: () => false,
    holdsNames: true,
    quoting,
    commentMarks: !text.format && hasComments(text.head()) ? '#%' : undefined,
  };
  const whole = openTable(text, rules, { ...options, header: 'no' });
  const { dialect, names = [], sample } = whole;
  if (!dialect) {
    const isHeaded = !names.every((name, column) => name === String(column + 1));
    return { rows: isHeaded ? [names, ...sample] : sample, top: 0, isHeaded, open: () => whole };
  }
  const { separators } = dialect;
  return {
    rows: sample,
    // A header of two cells may leave the first, above the rows' labels, empty.
    top: options.header || sample[0]?.[0] === '' ? 0 : firstWideRow(sample),
    isHeaded: options.header && options.header === 'yes',
    separators,
    open(headerRow, isMultiline) {
      const header = sample[headerRow]?.join('\n');
      if (header === undefined && !isMultiline) return whole;
      return openTable(
        text,
        { ...rules, chooseSeparator: () => separators, namesColumns: (row) => row.join('\n') === header },
        { separator: options.separator, multiline: options.multiline || isMultiline },
      );
    },
  };
}
