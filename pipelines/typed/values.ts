// Items as text: JSON between stages, and fields or JSON in a result.
import type { Span } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { wholeNumberIn } from '../../lib/records/fields.ts';

/** A key or an item that would not come back as it went in. The step that meets it adds its own name. */
export class Untravelled extends Error {}

/** The values of a group, which become a list if they must travel. */
export abstract class LazyList implements Iterable<unknown> {
  abstract [Symbol.iterator](): Iterator<unknown>;

  toJSON(): unknown[] {
    return [...this];
  }
}

const DEEPEST = 500;

export function describeValue(value: unknown): string {
  if (typeof value === 'string') return excerpt(value);
  if (typeof value === 'bigint') return `the bigint ${value}`;
  if (typeof value === 'function' || typeof value === 'symbol') return `a ${typeof value}`;
  if (typeof value !== 'object' || value === null) return String(value);
  const kind = Object.getPrototypeOf(value)?.constructor?.name || 'Object';
  return kind === 'Array' ? 'a list' : kind === 'Object' ? 'an object' : `${/^[AEIO]/.test(kind) ? 'an' : 'a'} ${kind}`;
}

/** The way to the first part that JSON would lose or change, and then that part. */
function faultIn(value: unknown, depth: number): [path: string, problem: string] | undefined {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null || Number.isFinite(value))
    return undefined;
  if (typeof value !== 'object') return ['', describeValue(value)];
  if (depth > DEEPEST) throw new Untravelled(`an item holds itself, or is nested more than ${DEEPEST} deep`);
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length; at++) {
      const fault = faultIn(value[at], depth + 1);
      if (fault) return [`[${at}]${fault[0]}`, fault[1]];
    }
    return undefined;
  }
  const prototype = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null)
    return value instanceof LazyList ? undefined : ['', describeValue(value)];
  for (const name in value) {
    const member = (value as Record<string, unknown>)[name];
    // A property that is left out reads as undefined again.
    const fault = member === undefined ? undefined : faultIn(member, depth + 1);
    if (fault) return [`.${name}${fault[0]}`, fault[1]];
  }
  return undefined;
}

function check(value: unknown): void {
  const fault = faultIn(value, 0);
  if (!fault) return;
  const [path, problem] = fault;
  const remedy = /Promise/.test(problem)
    ? 'Use mapAsync for a function that is async'
    : 'Use strings, finite numbers, booleans, null, lists and plain objects';
  throw new Untravelled(`item${path} is ${problem}, which JSON cannot hold. ${remedy}`);
}

export function valueText(value: unknown): string {
  if (Number.isFinite(value)) return String(value);
  check(value);
  return JSON.stringify(value);
}

/** The other way. A count, the commonest item, needs no string. */
export function itemIn(json: Span): unknown {
  return wholeNumberIn(json) ?? JSON.parse(json.toString());
}

function fieldsOf(value: unknown): string {
  if (typeof value === 'string') return escapeField(value);
  if (typeof value !== 'object') return String(value);
  if (value instanceof LazyList) return fieldsOf([...value]);
  if (!Array.isArray(value)) return value === null ? '' : JSON.stringify(value);
  let fields = '';
  for (let at = 0; at < value.length; at++) fields += at > 0 ? `\t${fieldsOf(value[at])}` : fieldsOf(value[at]);
  return fields;
}

/** A list gives fields, also the lists inside it. An object gives JSON, and a string is a line as it is. */
export function printed(value: unknown): string {
  check(value);
  return typeof value === 'string' ? value.replace(/[\r\n]/g, escapeField) : fieldsOf(value);
}
