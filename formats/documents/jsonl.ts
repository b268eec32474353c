import { excerpt } from '../../lib/errors.ts';
import { formatCount } from '../../lib/units.ts';
import { BadRecord } from '../input/read-text.ts';
import { readRecordLines } from '../input/record-lines.ts';
import { listNames } from '../tables/table.ts';
import { type Form, sendDocument } from './form.ts';

type JsonObject = Record<string, unknown>;

/** Each level takes the parser some hundred bytes. */
const DEEPEST_NESTING = 100_000;

export const readJsonlDocuments: Form = ({ text, options, admit }, sink) => {
  const { 'id-field': idField = 'id', 'text-field': textField = 'text' } = options;
  return readRecordLines(text, (line, lineInPiece) => {
    const json = line.toString().trim();
    const bad = (problem: string) => new BadRecord(lineInPiece, problem);
    const record = parseObject(json, bad);
    const read = (field: string, option: string): string | null => {
      const name = Object.hasOwn(record, field) ? field : nameInAnyCase(record, field);
      if (name === undefined) {
        throw bad(`no field ${excerpt(field)} among ${listNames(Object.keys(record))}. Name the field with ${option}.`);
      }
      const value = record[name];
      if (typeof value === 'string' || value === null) return value;
      if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : numberAsWritten(json, name);
      throw bad(`the field ${excerpt(name)} is neither text nor a number. Name another with ${option}.`);
    };
    const [id, content] = [read(idField, '--id-field') ?? '', read(textField, '--text-field') ?? ''];
    admit(id, lineInPiece);
    sendDocument(sink, id, content);
  });
};

function parseObject(json: string, bad: (problem: string) => BadRecord): JsonObject {
  const remedy = 'Each line must be one whole JSON object.';
  if (isTooDeep(json)) throw bad(`the JSON is nested more than ${formatCount(DEEPEST_NESTING)} deep. Flatten it.`);
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw bad(`${excerpt(json)} is not valid JSON. ${remedy}`);
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw bad(`${excerpt(json)} is not a JSON object. ${remedy}`);
  }
  return value as JsonObject;
}

function isTooDeep(json: string): boolean {
  let depth = 0;
  let isInString = false;
  for (const [token] of json.length > DEEPEST_NESTING ? json.matchAll(/\\.|["[\]{}]/g) : []) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && (token === '[' || token === '{') && ++depth > DEEPEST_NESTING) return true;
    else if (!isInString && (token === ']' || token === '}')) depth--;
  }
  return false;
}

function nameInAnyCase(record: JsonObject, field: string): string | undefined {
  return Object.keys(record).find((name) => name.toLowerCase() === field.toLowerCase());
}

/** A 64-bit id does not survive as a double, so the line is parsed again with its numbers in quotes. */
function numberAsWritten(json: string, name: string): string {
  let isInString = false;
  const quoted = json.replace(/\\.|"|-?\d[-+.\deE]*/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : `"${token}"`;
  });
  return JSON.parse(quoted)[name];
}
