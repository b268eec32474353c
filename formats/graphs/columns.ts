// Which columns of a table hold an edge's ends and its weight. It is judged from the head, so that all splits agree.
import { BadText, excerpt } from '../../lib/errors.ts';
import { isNumber } from '../tables/layout.ts';
import { isColumnNumber, listNames, type Table } from '../tables/table.ts';
import { bare, type Ends, namedEnds, sourceColumn, targetColumn, weightColumn } from './header.ts';
import { choosesEnds, type GraphOptions } from './options.ts';

const ARROW = /^(->|-->|=>|→|--|<->)$/;
/** A number, a date or a time. */
const MEASUREMENT = /^([-+]?[\d.][-+\d.,:/ TZe]*|NA|nan|null)?$/i;
const DATE = /^(\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4})\b/;
const NO_WEIGHT = /^(id|index|key|year|date|time|timestamp|unnamed0|indexlevel0|)$/;

/** As R writes them: the header has no cell above the rows' names, which are their numbers unless rows were picked. */
export function hasShortHeader(names: string[], rows: string[][], head: string): boolean {
  const firsts = rows.map(([first]) => first);
  const isShort = rows.length > 0 && rows.every(({ length }) => length === names.length + 1);
  if (!isShort || names.length < 2 || names.some(isNumber) || new Set(firsts).size < rows.length) return false;
  if (!firsts.every((first) => /^\d+$/.test(first))) return firsts.every((first, at) => first === names[at]);
  if (head.includes(`\n"${firsts[0]}"`)) return true;
  // The other reading is an edge with a weight that the header leaves out.
  const isWhole = (column: number) => rows.every((row) => /^\d+$/.test(row[column]));
  return isWhole(1)
    ? isWhole(2) && counts(firsts) && (rows.length > 9 || /^(from|V1)$/.test(names[0]))
    : !rows.every((row) => isNumber(row[2]));
}

function counts(cells: string[]): boolean {
  return [0, 1].some((first) => cells.every((cell, at) => cell === String(first + at)));
}

export class Columns {
  /** One for each cell of a row. */
  readonly names?: string[];
  readonly rows: string[][];
  /** Without the empty columns that a spreadsheet leaves on the right. */
  readonly width: number;
  /** 1 if the rows start with names of their own, as R and pandas write them. */
  readonly first: number;
  /** As networkx writes an edge list: `a b {'weight': 3}`. */
  readonly hasAttributes: boolean;
  private readonly shift: number;

  constructor(
    private readonly table: Table,
    private readonly head: string,
  ) {
    const { names, sample, dialect } = table;
    this.rows = sample;
    this.shift = Number(Boolean(names && dialect && hasShortHeader(names, sample, head)));
    this.names = names && (this.shift ? ['', ...names] : names);
    this.width = Math.max(...[this.names ?? [], sample[0] ?? []].map((row) => row.findLastIndex(Boolean) + 1));
    this.first = Number(this.width > 2 && /^(|Unnamed: 0|\.\.\.1)$/.test(this.names?.[0] ?? '-'));
    this.hasAttributes = dialect?.separators[0] === ' ' && hasAttributes(sample);
  }

  describe(column: number): string {
    return this.names?.[column] ? excerpt(this.names[column]) : `column ${column + 1}`;
  }

  /** Undefined if they cannot be told. */
  ends(options: GraphOptions): Ends | undefined {
    const { names = [] } = this;
    if (!choosesEnds(options)) return namedEnds(names) ?? this.endsByContent();
    const chosen = [this.chosen(options['source-field']), this.chosen(options['target-field'])];
    const other = (at = -1) => (this.width - this.first === 2 && at >= 0 ? 2 * this.first + 1 - at : -1);
    const source = chosen[0] ?? [sourceColumn(names), other(chosen[1])].find((at) => at >= 0 && at !== chosen[1]);
    const target = chosen[1] ?? [targetColumn(names), other(chosen[0])].find((at) => at >= 0 && at !== chosen[0]);
    if (source !== undefined && source === target)
      throw new BadText('--source-field and --target-field name the same column. Name two.');
    return source === undefined || target === undefined ? undefined : [source, target];
  }

  weight(options: GraphOptions, ends: Ends): number {
    const { names } = this;
    const chosen = this.chosen(options['weight-field']) ?? this.namedWeight(ends);
    if (chosen !== undefined) return chosen;
    const others = this.all().filter((at) => !ends.includes(at) && !NO_WEIGHT.test(bare(names?.[at] ?? 'any')));
    const numbers = others.filter((at) => isNumber(this.rows[0]?.[at] ?? '0'));
    const third = this.first + 2;
    if (Math.max(...ends) < third && (!names || numbers.includes(third) || names.length <= third)) return third;
    if (numbers.length === 1) return numbers[0];
    throw new BadText(`the weight cannot be told among ${this.list()}. Name it with --weight-field.`);
  }

  namedWeight(ends: Ends): number | undefined {
    const column = weightColumn(this.names ?? []);
    return column < 0 || ends.includes(column) ? undefined : column;
  }

  list(): string {
    return this.names ? `the columns ${listNames(this.names)}` : `the cells ${listNames(this.rows[0] ?? [])}`;
  }

  cells(column: number): string[] {
    return this.rows.map((row) => row[column] ?? '');
  }

  /** Whether two columns have a value in common, as the two ends of edges do. */
  share(one: number, other: number): boolean {
    const values = new Set(this.cells(one));
    return this.cells(other).some((cell) => cell && values.has(cell));
  }

  private chosen(field: string | undefined): number | undefined {
    if (field === undefined) return undefined;
    const column = this.table.columnOf(field) + (isColumnNumber(field) ? 0 : this.shift);
    if (this.table.columnOf(field) >= 0) return column;
    if (this.rows.length === 0 && !this.names) return undefined;
    throw new BadText(
      `there is no column ${excerpt(field)} among ${this.list()}. Give its name, or its number from 1.`,
    );
  }

  private all(): number[] {
    return Array.from({ length: Math.min(this.width, 50) - this.first }, (_, at) => this.first + at);
  }

  /** The first two columns, unless something speaks against them. */
  private endsByContent(): Ends | undefined {
    const { first, names, rows } = this;
    const [source, target, ...rest] = [first, first + 1, ...this.all().slice(2)];
    if (names && /^(type|weight)$/.test(bare(names[target] ?? ''))) return undefined;
    if (rest.length === 0 || rows.length === 0 || this.hasAttributes) return [source, target];
    if (hasArrows(rows)) return [0, 2];
    const isText = (column: number) => !this.cells(column).every((cell) => MEASUREMENT.test(cell));
    const isLinked = this.share(source, target);
    if (isLinked && isText(source) && isText(target)) return [source, target];

    const texts = this.all().filter(isText);
    const hasRivals = texts.some((one) => texts.some((other) => one < other && this.share(one, other)));
    const isNumbering = rows.length > 1 && counts(this.cells(source));
    const startsWithId =
      isNumbering &&
      (names
        ? /^(edge|row)?(id|index|no|x)$/.test(bare(names[source]))
        : (isText(target) && isText(rest[0])) || /^"1"[ \t,][^"]/.test(this.head));
    const startsWithDate = rows.slice(-2).every(([cell]) => DATE.test(cell));
    if (hasRivals || startsWithId || startsWithDate) return undefined;
    const isPlain = !names && (isLinked || (isText(source) === isText(target) && !rest.some(isText)));
    return rest.length === 1 || isPlain ? [source, target] : undefined;
  }
}

export function hasArrows(rows: string[][]): boolean {
  return rows.length > 0 && rows.every((row) => ARROW.test(row[1] ?? ''));
}

export function hasAttributes(rows: string[][]): boolean {
  return rows.length > 0 && rows.every((row) => /^\{('|\}$)/.test(row[2] ?? ''));
}
