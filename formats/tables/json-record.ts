import { excerpt } from '../../lib/errors.ts';
import { formatCount } from '../../lib/units.ts';
import { BadRecord } from '../input/read-text.ts';

export type JsonObject = Record<string, unknown>;

/** Each level takes the parser some hundred bytes. */
const DEEPEST_NESTING = 100_000;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function parseObject(json: string, lineInPiece: number): JsonObject {
  const bad = (problem: string) => new BadRecord(lineInPiece, problem);
  const remedy = 'Each line must be one whole JSON object.';
  if (isTooDeep(json)) throw bad(`the JSON is nested more than ${formatCount(DEEPEST_NESTING)} deep. Flatten it.`);
  const value = parsed(json) ?? parsed(withWordsReplaced(json, (word) => (/\d/.test(word) ? word : 'null')));
  if (value === undefined) throw bad(`${excerpt(json)} is not valid JSON. ${remedy}`);
  if (!isObject(value)) throw bad(`${excerpt(json)} is not a JSON object. ${remedy}`);
  return value;
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Replaces each number, and each NaN or Infinity, which Python writes though JSON has none. */
function withWordsReplaced(json: string, replace: (word: string) => string): string {
  let isInString = false;
  return json.replace(/\\.|"|-?\d[-+.\deE]*|NaN|-?Infinity/g, (token) => {
    if (token === '"') isInString = !isInString;
    return isInString || token === '"' ? token : replace(token);
  });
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

/** The field with this name, in any letter case if need be. Otherwise the part before a dot names what holds the rest. */
export function fieldOf(record: unknown, field: string): unknown {
  if (typeof record !== 'object' || record === null) return record === null ? null : undefined;
  const name = Object.hasOwn(record, field)
    ? field
    : Object.keys(record).find((name) => name.toLowerCase() === field.toLowerCase());
  if (name !== undefined) return (record as JsonObject)[name];
  for (let dot = field.indexOf('.'); dot >= 0; dot = field.indexOf('.', dot + 1)) {
    const value = fieldOf(fieldOf(record, field.slice(0, dot)), field.slice(dot + 1));
    if (value !== undefined) return value;
  }
  return undefined;
}

/** A 64-bit id does not survive as a double, so the line is parsed again with its numbers in quotes. */
export function withNumbersAsWritten(json: string): JsonObject {
  return JSON.parse(withWordsReplaced(json, (word) => (/\d/.test(word) ? `"${word}"` : 'null')));
}
