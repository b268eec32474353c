// Checks a line of JSON, and finds some of its top-level fields. It gives up on all that is unusual, which the
// language's own parser then reads or refuses.
import { BACKSLASH, between, CR, copyShort, LF, put, QUOTE, sharedLength, TAB, whereIs } from './common/vectors';

declare const text: usize;
/** The values that are found, with their escapes undone. */
declare const values: usize;
/** For each wanted field: the start and the length of its name, and then the start and the end of its value. */
declare const fields: usize;

const FIELD_BYTES: usize = 16;
const COMMA: u8 = 0x2c;
const COLON: u8 = 0x3a;
const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;
const OPEN_OBJECT: u8 = 0x7b;
const OPEN_LIST: u8 = 0x5b;
/** In ASCII a closing bracket or brace lies this far after the opening one. */
const TO_CLOSING: u8 = 2;
const DEEPEST = 64;

// The first four letters of each word, as a number.
const NULL: u32 = 0x6c6c756e;
const TRUE: u32 = 0x65757274;
const FALSE: u32 = 0x736c6166;

/** Stands for a position when the line must be given up. */
const NOWHERE: usize = 0;

let valuesEnd: usize = 0;

function afterSpace(start: usize): usize {
  let at = start;
  while (load<u8>(at) === 0x20 || load<u8>(at) === TAB || load<u8>(at) === CR) at++;
  return at;
}

function afterDigits(start: usize): usize {
  let at = start;
  while (u8(load<u8>(at) - ZERO) < 10) at++;
  return at > start ? at : NOWHERE;
}

function afterWholeNumber(start: usize): usize {
  const at = start + usize(load<u8>(start) === MINUS);
  return load<u8>(at) === ZERO ? at + 1 : afterDigits(at);
}

function afterNumber(start: usize): usize {
  let at = afterWholeNumber(start);
  if (at && load<u8>(at) === 0x2e) at = afterDigits(at + 1);
  if (!at || (load<u8>(at) | 0x20) !== 0x65) return at;
  return afterDigits(at + 1 + usize(load<u8>(at + 1) === MINUS || load<u8>(at + 1) === 0x2b));
}

/** Four hexadecimal digits, or -1. */
function hexAt(start: usize): i32 {
  let code = 0;
  for (let at = start; at < start + 4; at++) {
    const digit = u32(load<u8>(at)) - ZERO;
    const letter = u32(load<u8>(at) | 0x20) - 0x61;
    if (digit > 9 && letter > 5) return -1;
    code = (code << 4) | (digit > 9 ? letter + 10 : digit);
  }
  return code;
}

function putCharacter(start: usize, code: i32): usize {
  if (code < 0x80) return put(start, u8(code));
  let shift = code < 0x800 ? 6 : code < 0x10000 ? 12 : 18;
  let at = put(start, u8((0xff80 >> (shift / 6)) | (code >> shift)));
  for (shift -= 6; shift >= 0; shift -= 6) at = put(at, u8(0x80 | ((code >> shift) & 0x3f)));
  return at;
}

/** Adds what the escape at `at` stands for to the values. */
function afterEscape(at: usize): usize {
  const letter = load<u8>(at + 1);
  if (letter !== 0x75) {
    const isLiteral = letter === QUOTE || letter === BACKSLASH || letter === 0x2f;
    // The letters b, t, n, f and r, at the places of the characters 8, 9, 10, 12 and 13.
    const control = whereIs(letter, i8x16(0, 0, 0, 0, 0, 0, 0, 0, 0x62, 0x74, 0x6e, 0, 0x66, 0x72, 0, 0));
    if (!isLiteral && popcnt(control) !== 1) return NOWHERE;
    valuesEnd = put(valuesEnd, isLiteral ? letter : u8(ctz(control)));
    return at + 2;
  }
  const code = hexAt(at + 2);
  const isFirstHalf = code >> 10 === 0x36 && load<u16>(at + 6) === 0x755c;
  const secondHalf = isFirstHalf ? hexAt(at + 8) : 0;
  const isPair = secondHalf >> 10 === 0x37;
  if (code < 0 || (code >> 11 === 0x1b && !isPair)) return NOWHERE;
  valuesEnd = putCharacter(valuesEnd, isPair ? 0x10000 + ((code & 0x3ff) << 10) + (secondHalf & 0x3ff) : code);
  return at + (isPair ? 12 : 6);
}

/** Adds the string to the values. Copying all strings costs less than telling which are wanted. */
function afterString(opening: usize): usize {
  if (load<u8>(opening) !== QUOTE) return NOWHERE;
  for (let at = opening + 1; at; ) {
    const bytes = v128.load(at);
    v128.store(valuesEnd, bytes);
    const stops = whereIs(QUOTE, bytes) | whereIs(BACKSLASH, bytes) | i8x16.bitmask(between(0, 0x1f, bytes));
    const length: usize = stops ? ctz(stops) : 16;
    at += length;
    valuesEnd += length;
    if (!stops) continue;
    if (load<u8>(at) === QUOTE) return at + 1;
    at = load<u8>(at) === BACKSLASH ? afterEscape(at) : NOWHERE;
  }
  return NOWHERE;
}

function afterValue(at: usize, depth: i32): usize {
  const first = load<u8>(at);
  const word = load<u32>(at);
  if (first === QUOTE) return afterString(at);
  if (first === OPEN_OBJECT || first === OPEN_LIST) return depth < DEEPEST ? afterMembers(at, depth + 1, 0) : NOWHERE;
  if (word === NULL || word === TRUE) return at + 4;
  return word === FALSE && load<u8>(at + 4) === 0x65 ? at + 5 : afterNumber(at);
}

/** Notes a member if its name is wanted. Only a string, a whole number or null is a value that needs no second look. */
function note(name: usize, nameEnd: usize, value: usize, end: usize, fieldCount: i32): void {
  for (let field = fields; field < fields + FIELD_BYTES * fieldCount; field += FIELD_BYTES) {
    const length = load<i32>(field, 4);
    if (length !== i32(nameEnd - name) || sharedLength(name, load<u32>(field), length) < length) continue;
    const isCount = load<u8>(value) !== MINUS && afterWholeNumber(value) === end && end - value <= 32;
    if (isCount) valuesEnd = copyShort(nameEnd, value, end - value);
    const isPlain = isCount || load<u8>(value) === QUOTE || load<u32>(value) === NULL;
    store<u32>(field, isPlain ? nameEnd : NOWHERE, 8);
    store<u32>(field, valuesEnd, 12);
  }
}

/** Takes an object or a list, and looks for the first `fieldCount` fields in it. */
function afterMembers(opening: usize, depth: i32, fieldCount: i32): usize {
  const closing = load<u8>(opening) + TO_CLOSING;
  let at = afterSpace(opening + 1);
  if (load<u8>(at) === closing) return at + 1;
  for (;;) {
    const name = valuesEnd;
    if (load<u8>(opening) === OPEN_OBJECT) {
      at = afterString(at);
      if (!at || load<u8>(afterSpace(at)) !== COLON) return NOWHERE;
      at = afterSpace(afterSpace(at) + 1);
    }
    const nameEnd = valuesEnd;
    const end = afterValue(at, depth);
    if (!end) return NOWHERE;
    note(name, nameEnd, at, end, fieldCount);
    at = afterSpace(end);
    if (load<u8>(at) !== COMMA) break;
    at = afterSpace(at + 1);
  }
  return load<u8>(at) === closing ? at + 1 : NOWHERE;
}

/** Whether the text, which holds no LF, is one object with a plain value for each field. */
export function findFields(end: usize, fieldCount: i32): bool {
  const fieldsEnd = fields + FIELD_BYTES * fieldCount;
  store<u8>(end, LF);
  valuesEnd = values;
  for (let field = fields; field < fieldsEnd; field += FIELD_BYTES) store<u32>(field, NOWHERE, 8);
  const opening = afterSpace(text);
  const after = load<u8>(opening) === OPEN_OBJECT ? afterMembers(opening, 1, fieldCount) : NOWHERE;
  if (!after || afterSpace(after) !== end) return false;
  for (let field = fields; field < fieldsEnd; field += FIELD_BYTES) if (!load<u32>(field, 8)) return false;
  return true;
}
