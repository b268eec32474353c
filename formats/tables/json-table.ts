// JSON lines as a table. A dotted name reaches into a record.
import { excerpt } from '../../lib/errors.ts';
import { BadRecord, type RecordText } from '../input/read-text.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { fieldFinder } from './json-fields.ts';
import { fieldOf, isObject, type JsonObject, parseObject, withNumbersAsWritten } from './json-record.ts';
import { SAMPLE_ROWS } from './layout.ts';
import { Row } from './row.ts';
import { columnIn, isColumnNumber, listNames, type Table, type UsedColumn } from './table.ts';

/** Deeper fields are read when they are named, but are not offered. */
const DEEPEST_LISTED = 3;
const MOST_LISTED_FIELDS = 1000;

export class JsonTable implements Table {
  readonly names: string[];
  readonly sample: string[][];
  readonly sampleWithLists: string[][];
  /** `names`, and then the fields that were asked for though the first records lack them. */
  private readonly fields: string[];

  constructor(
    private readonly text: RecordText,
    private readonly holdsNames = false,
  ) {
    const records = sampleRecords(text.head()).map((record) => new Map(flatten(record)));
    this.names = [...new Set(records.flatMap((record) => [...record.keys()]))].slice(0, MOST_LISTED_FIELDS);
    const sampleOf = (show: (list: unknown[]) => string) =>
      records.map((record) =>
        this.names
          .map((name) => record.get(name))
          .map((value) => (Array.isArray(value) ? show(value) : String(value ?? ''))),
      );
    this.sample = sampleOf(() => '[]');
    this.sampleWithLists = sampleOf((list) => stringsIn(list).join(' '));
    this.fields = [...this.names];
  }

  /** Any name may turn up in a record, so none is refused here. */
  columnOf(field: string): number {
    const column = this.fields.includes(field) ? this.fields.indexOf(field) : columnIn(this.names, field);
    const isKnown = column >= 0 && (!isColumnNumber(field) || column < this.names.length);
    return isKnown ? column : this.fields.push(field) - 1;
  }

  read(onRow: (row: Row) => void, used?: UsedColumn[]): Promise<number> {
    const wanted: UsedColumn[] = used ?? this.fields.map((_, column) => ({ column }));
    const cells = Array.from({ length: Math.max(-1, ...wanted.map(({ column }) => column)) + 1 }, () => '');
    const row = new Row();
    const isWanted = (column: number) => wanted.some((used) => used.column === column);
    const findFields = fieldFinder(cells.map((_, column) => (isWanted(column) ? this.fields[column] : undefined)));
    const parse = (json: string): string[] => {
      const record = parseObject(json, row.line);
      for (const use of wanted) cells[use.column] = cellOf(record, this.fields[use.column], json, use, row.line);
      return cells;
    };
    return readRecordLines(this.text, (line, lineInPiece) => {
      row.line = lineInPiece;
      row.written.show(line);
      const parsed = findFields(line, row) ? undefined : parse(line.toString().trim());
      if (this.holdsNames) row.assignNames(parsed ?? row.strings());
      else if (parsed) row.assign(parsed);
      onRow(row);
    });
  }
}

function cellOf(
  record: JsonObject,
  field: string,
  json: string,
  { option, joinsList }: UsedColumn,
  line: number,
): string {
  const value = fieldOf(record, field);
  if (typeof value === 'string') return value;
  if (value === null || (value === undefined && !option)) return '';
  if (typeof value === 'boolean' || Number.isSafeInteger(value)) return String(value);
  if (typeof value === 'number') return fieldOf(withNumbersAsWritten(json), field) as string;
  if (joinsList && Array.isArray(value) && value.every((item) => typeof item === 'string')) return value.join('\n\n');
  if (!option) return JSON.stringify(value);
  throw new BadRecord(
    line,
    value === undefined
      ? `no field ${excerpt(field)} among ${listNames(Object.keys(record))}. Name the field with ${option}.`
      : `the field ${excerpt(field)} is neither text nor a number. Name another with ${option}.`,
  );
}

/** A line that is no record is left out here, and refused when it is read. */
function sampleRecords(head: string): JsonObject[] {
  return head.split('\n', SAMPLE_ROWS).flatMap((line) => {
    try {
      return [parseObject(line.trim(), 0)];
    } catch {
      return [];
    }
  });
}

function flatten(record: JsonObject, prefix = '', depth = 1): [name: string, value: unknown][] {
  return Object.entries(record).flatMap(([name, value]): [string, unknown][] => {
    if (isObject(value)) return depth < DEEPEST_LISTED ? flatten(value, `${prefix}${name}.`, depth + 1) : [];
    return [[prefix + name, value]];
  });
}

function stringsIn(value: unknown, depth = 0): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null || depth > DEEPEST_LISTED) return [];
  return Object.values(value)
    .slice(0, MOST_LISTED_FIELDS)
    .flatMap((item) => stringsIn(item, depth + 1));
}
