// Each row of a table as an object by column name, for users' jobs.

import type { CellType } from '../../lib/dataset-types.ts';
import { BadText, excerpt } from '../../lib/errors.ts';
import { DECIMAL, wholeNumberIn } from '../../lib/records/fields.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { plural } from '../../lib/units.ts';
import { BadRecord, type RecordText, readText } from '../input/read-text.ts';
import { nameOf } from '../input/recognise.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { type JsonObject, parseObject, withNumbersAsWritten } from '../tables/json-record.ts';
import { listNames, type Table } from '../tables/table.ts';
import type { DocumentOptions } from './form.ts';
import { openDocumentTable } from './header.ts';

type Types = Record<string, CellType>;
type Push = (row: JsonObject) => void;

/** Each gives undefined for a cell that is not of its type. */
const CONVERSIONS: Record<CellType, (cell: string) => unknown> = {
  string: (cell) => cell,
  number: (cell) => (DECIMAL.test(cell.trim()) && Number.isFinite(Number(cell)) ? Number(cell) : undefined),
  boolean: (cell) =>
    /^\s*(true|yes|1)\s*$/i.test(cell) ? true : /^\s*(false|no|0)\s*$/i.test(cell) ? false : undefined,
  json(cell) {
    try {
      return JSON.parse(cell);
    } catch {
      return undefined;
    }
  },
};

export const CELL_TYPES = Object.keys(CONVERSIONS);

function typed(cell: string, name: string, type: CellType, line: number): unknown {
  const value = CONVERSIONS[type](cell);
  if (value !== undefined) return value;
  if (/^\s*(NA|N\/A|NaN|null)?\s*$/i.test(cell)) return null;
  const problem = `${excerpt(cell)} in the column ${excerpt(name)} is not ${type === 'json' ? 'JSON' : `a ${type}`}`;
  throw new BadRecord(
    line,
    `${problem}. Leave that column's type out and convert it yourself, or pass --skip-bad-records.`,
  );
}

export async function readTableRows(
  { task, options, push }: { task: Pick<MapTask, 'pieces' | 'reporter'>; options: DocumentOptions; push: Push },
  types: Types,
): Promise<void> {
  for await (const piece of task.pieces) {
    await readText(piece, task.reporter, { ...options, wants: 'table' }, (text) => {
      if (text.format?.rows === 'jsonl') return readJsonRows(text, types, push);
      return readSeparatedRows(openDocumentTable(text, nameOf(piece.file), 'rows', options).table, types, push);
    });
  }
}

/** JSON has types of its own. A declared type changes a string, and `string` keeps all the digits of a number. */
function readJsonRows(text: RecordText, types: Types, push: Push): Promise<number> {
  const declared = Object.entries(types);
  return readRecordLines(text, (line, lineInPiece) => {
    const json = line.toString().trim();
    const row = parseObject(json, lineInPiece);
    for (const [name, type] of declared) {
      const value = row[name];
      if (typeof value === 'string') row[name] = typed(value, name, type, lineInPiece);
      else if (typeof value === 'number' && type === 'string')
        row[name] = Number.isSafeInteger(value) ? String(value) : withNumbersAsWritten(json)[name];
    }
    push(row);
  });
}

/** A column with no name, or with that of an earlier one, is known by its number from 1. */
function columnNames({ names = [], sample }: Table): string[] {
  const width = names.length || (sample[0]?.length ?? 0);
  return Array.from({ length: width }, (_, at) =>
    names[at] && names.indexOf(names[at]) === at ? names[at] : `${at + 1}`,
  );
}

function readSeparatedRows(table: Table, types: Types, push: Push): Promise<number> {
  const names = columnNames(table);
  const unknown = Object.keys(types).find((name) => !names.includes(name));
  if (unknown !== undefined && names.length > 0)
    throw new BadText(`types names ${excerpt(unknown)}, but the columns are ${listNames(names)}.`);
  const columnTypes = names.map((name) => (Object.hasOwn(types, name) ? types[name] : undefined));
  // Copies of one object share its shape, and take a column called __proto__ as any other.
  const blank = Object.fromEntries(names.map((name) => [name, '']));
  return table.read((row) => {
    if (row.count < names.length || !row.isBlankFrom(names.length)) {
      const remedy = 'Put a field that holds the separator in double quotes, or pass --skip-bad-records.';
      throw row.fault(`has ${plural(row.count, 'field')} where ${names.length} are expected. ${remedy}`);
    }
    const object: JsonObject = { ...blank };
    const whole = row.shortText();
    for (let at = 0; at < names.length; at++) {
      const type = columnTypes[at];
      const count = type === 'number' ? wholeNumberIn(row.span(at)) : undefined;
      const cell = count ?? row.string(at, whole);
      object[names[at]] = type && typeof cell === 'string' ? typed(cell, names[at], type, row.line) : cell;
    }
    push(object);
  });
}
