import { excerpt } from '../errors.ts';
import { BadRecord, emptyId, type Form, listNames, sendDocument } from './form.ts';
import { readRecordLines } from './record-lines.ts';

type JsonObject = Record<string, unknown>;

export const readJsonlDocuments: Form = ({ text, options }, sink) => {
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
    const id = read(idField, '--id-field');
    if (!id) throw emptyId(lineInPiece);
    sendDocument(sink, id, read(textField, '--text-field') ?? '');
  });
};

function parseObject(json: string, bad: (problem: string) => BadRecord): JsonObject {
  const remedy = 'Each line must be one whole JSON object.';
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
