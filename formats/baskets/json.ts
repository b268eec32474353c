// Baskets in JSON. Records are read whole, since any of them may have a field that the first ones lack.
import { excerpt } from '../../lib/errors.ts';
import { BadRecord, type RecordText } from '../input/read-text.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { fieldOf, isObject, type JsonObject, parseObject, withNumbersAsWritten } from '../tables/json-record.ts';
import { listNames } from '../tables/table.ts';
import { itemColumn } from './columns.ts';

/** A line that is a bare list is the record's only field. Long numbers stay as they are written. */
export function readJsonRecords(text: RecordText, onRecord: (record: JsonObject, line: number) => void) {
  return readRecordLines(text, (line, lineInPiece) => {
    const written = line.toString().trim();
    const json = written[0] === '[' ? `{"1":${written}}` : written;
    const record = parseObject(json, lineInPiece);
    onRecord(/\d{16}/.test(json) ? withNumbersAsWritten(json) : record, lineInPiece);
  });
}

/** The items of a list, or the value as the one item. Of records in a list, `field` or a likely one is the item. */
export function itemsOf(value: unknown, line: number, field?: string): string[] {
  return (Array.isArray(value) ? value : [value]).map((entry) => {
    const keys = isObject(entry) ? Object.keys(entry) : [];
    const key = field || (keys[itemColumn(keys)] ?? keys.find((name) => name === 'name'));
    const item = isObject(entry) && key ? fieldOf(entry, key) : entry;
    if (item === null) return '';
    if (item !== undefined && typeof item !== 'object') return String(item);
    const problem = keys.length > 0 ? `a record with the fields ${listNames(keys)}` : 'a list in a list';
    throw new BadRecord(line, `${problem} is no item. Name the items with --item-field, as in items.name.`);
  });
}

export function requiredField(record: JsonObject, field: string, line: number): unknown {
  const value = fieldOf(record, field);
  if (value !== undefined) return value;
  const fields = listNames(Object.keys(record));
  throw new BadRecord(line, `no field ${excerpt(field)} among ${fields}. Name the field with --item-field.`);
}

/** Fields of fields get dotted names, as a table's columns do. */
export function* leavesOf(record: JsonObject, prefix = '', depth = 1): Generator<[name: string, value: unknown]> {
  for (const [name, value] of Object.entries(record)) {
    if (isObject(value) && depth < 3) yield* leavesOf(value, `${prefix}${name}.`, depth + 1);
    else yield [prefix + name, value];
  }
}
