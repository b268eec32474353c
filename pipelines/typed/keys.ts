// Keys as text whose byte order is their natural order, since a shuffle compares nothing but bytes.
// No such text starts another, and none holds a TAB or a line end.
import type { Span } from '../../lib/bytes/span.ts';
import type { Key } from '../../lib/dataset-types.ts';
import { describeValue, Untravelled } from './values.ts';

const END = '\x01';
const ESCAPE = '\x02';
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is escaped
const CONTROLS = /[\0-\x1f]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is escaped
const NEEDS_CARE = /[\0-\x1f\ud800-\udfff]/;
const HALF_CHARACTER = /\p{Surrogate}/u;

// What each kind starts with. Whole numbers and fractions must interleave, so both are `n`.
const [LIST, FALSE, TRUE, NUMBER, STRING, NULL] = ['l', 'f', 'g', 'n', 's', '-'];

export const END_BYTE = END.charCodeAt(0);
const [LIST_BYTE, STRING_BYTE, BACKSLASH] = Buffer.from(`${LIST}${STRING}\\`);

const bits = new DataView(new ArrayBuffer(8));
/** Six bits to a character, in ascending ASCII. */
const digit = (value: number) => 0x30 + (value & 0x3f);
const NUMBER_LENGTH = 12;

function numberText(value: number): string {
  bits.setFloat64(0, value + 0);
  // Of negative numbers the larger in size come first.
  const flip = bits.getInt32(0) >> 31;
  const high = bits.getInt32(0) ^ (flip | 0x80000000);
  const low = bits.getInt32(4) ^ flip;
  // biome-ignore format: the digits of 64 bits
  return String.fromCharCode(
    0x6e, digit(high >> 26), digit(high >> 20), digit(high >> 14), digit(high >> 8), digit(high >> 2),
    digit((high << 4) | (low >>> 28)), digit(low >> 22), digit(low >> 16), digit(low >> 10), digit(low >> 4), digit(low & 15),
  );
}

function numberAt(text: string, at: number): number {
  const value = (place: number) => text.charCodeAt(at + place) - 0x30;
  const high =
    (value(1) << 26) | (value(2) << 20) | (value(3) << 14) | (value(4) << 8) | (value(5) << 2) | (value(6) >> 4);
  const low = (value(6) << 28) | (value(7) << 22) | (value(8) << 16) | (value(9) << 10) | (value(10) << 4) | value(11);
  const flip = ~high >> 31;
  bits.setInt32(0, high ^ (flip | 0x80000000));
  bits.setInt32(4, low ^ flip);
  return bits.getFloat64(0);
}

function stringText(value: string): string {
  if (!NEEDS_CARE.test(value)) return STRING + value + END;
  return (
    STRING + value.replace(CONTROLS, (control) => ESCAPE + String.fromCharCode(control.charCodeAt(0) + 0x40)) + END
  );
}

function partText(part: unknown, key: unknown): string {
  if (typeof part === 'number' && Number.isFinite(part)) return numberText(part);
  if (typeof part !== 'string') {
    const found = describeValue(part);
    throw new Untravelled(
      `a key must be a string, a finite number or a list of those, not ${part === key ? found : `a list with ${found}`}`,
    );
  }
  if (NEEDS_CARE.test(part) && HALF_CHARACTER.test(part))
    throw new Untravelled('a key holds half of a character. Cut strings with [...text], not by their indexes');
  return stringText(part);
}

export function keyText(key: unknown): string {
  if (!Array.isArray(key)) return partText(key, key);
  let text = LIST;
  for (const part of key) text += partText(part, key);
  return text + END;
}

export function parseKey(text: string): Key {
  const parts: (string | number)[] = [];
  for (let at = Number(text[0] === LIST); at < text.length && text[at] !== END; ) {
    const end = text[at] === NUMBER ? at + NUMBER_LENGTH : text.indexOf(END, at) + 1;
    parts.push(text[at] === NUMBER ? numberAt(text, at) : unescaped(text.slice(at + 1, end - 1)));
    at = end;
  }
  return text[0] === LIST ? parts : parts[0];
}

function unescaped(text: string): string {
  if (!text.includes(ESCAPE)) return text;
  const [first, ...rest] = text.split(ESCAPE);
  return first + rest.map((part) => String.fromCharCode(part.charCodeAt(0) - 0x40) + part.slice(1)).join('');
}

/** Text that sorts the other way. */
export function reversedKeyText(key: unknown): string {
  return Buffer.from(Buffer.from(keyText(key)).map((byte) => ~byte)).toString('hex');
}

/** Orders any items as keys are ordered, as far as their first object. What follows that is left to their text. */
export function naturalOrderOf(item: unknown): string {
  let text = '';
  function add(value: unknown): boolean {
    if (typeof value === 'string') text += stringText(value);
    else if (typeof value === 'number') text += numberText(value);
    else if (typeof value === 'boolean') text += value ? TRUE : FALSE;
    else if (value === null) text += NULL;
    else if (!Array.isArray(value)) return false;
    else {
      text += LIST;
      if (!value.every(add)) return false;
      text += END;
    }
    return true;
  }
  return add(item) ? text : `${text}{`;
}

/** Appends what `naturalOrderOf` gives, if the item is a list of ASCII strings that need no escape as keys or as fields. */
export function appendPlainList(item: unknown, target: Span): boolean {
  if (!Array.isArray(item) || item.length === 0) return false;
  let room = 2;
  for (let part = 0; part < item.length; part++) {
    if (typeof item[part] !== 'string') return false;
    room += item[part].length + 2;
  }
  target.reserve(room);
  const { bytes } = target;
  let { end } = target;
  bytes[end++] = LIST_BYTE;
  for (let part = 0; part < item.length; part++) {
    const text: string = item[part];
    bytes[end++] = STRING_BYTE;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code < 0x20 || code > 0x7f || code === BACKSLASH) return false;
      bytes[end++] = code;
    }
    bytes[end++] = END_BYTE;
  }
  bytes[end++] = END_BYTE;
  target.end = end;
  return true;
}

/** Strings compare by UTF-16 units, which is not the order of their bytes. */
export function inByteOrder(lines: string[]): string[] {
  if (!lines.some((line) => /[\ud800-\udfff]/.test(line))) return lines.sort();
  return lines
    .map((line) => Buffer.from(line))
    .sort(Buffer.compare)
    .map(String);
}
