// Which columns of a table hold the id and the text.
import { InputError } from '../../lib/errors.ts';
import { listNames } from '../tables/table.ts';

type FieldOptions = { 'id-field'?: string; 'text-field'?: string };

export interface Columns {
  id: number;
  text: number;
}

/** A title or notes may stand above the header. */
export const MOST_ROWS_ABOVE_HEADER = 20;

function isColumnNumber(field: string | undefined): boolean {
  return field !== undefined && /^[1-9]\d*$/.test(field);
}

function fieldsWanted(options: FieldOptions): [id: string, text: string] {
  return [options['id-field'] ?? 'id', options['text-field'] ?? 'text'];
}

/** The columns if this row is a header that names them, in any letter case. */
export function columnsInHeader(row: string[], options: FieldOptions): Columns | undefined {
  const names = row.map((name) => name.trim().toLowerCase());
  const wanted = fieldsWanted(options);
  if (wanted.every(isColumnNumber)) return undefined;
  const [id, text] = wanted.map((field) =>
    isColumnNumber(field) ? Number(field) - 1 : names.indexOf(field.trim().toLowerCase()),
  );
  return id >= 0 && text >= 0 ? { id, text } : undefined;
}

/** The columns of a table with no header, unless an option asks for a column by name. */
export function columnsByNumber(options: FieldOptions): Columns | undefined {
  const { 'id-field': id = '1', 'text-field': text = '2' } = options;
  return isColumnNumber(id) && isColumnNumber(text) ? { id: Number(id) - 1, text: Number(text) - 1 } : undefined;
}

export function noHeader(path: string, firstRow: string[], options: FieldOptions): InputError {
  return new InputError(
    `${path}, line 1: no header row has the columns ${listNames(fieldsWanted(options))}; the first row has ` +
      `${listNames(firstRow)}. Choose columns by name or number with --id-field and --text-field.`,
  );
}
