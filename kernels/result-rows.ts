// Rewrites the lines of a result, whose fields have backslash escapes, as TSV, CSV or JSON lines.
import {
  BACKSLASH,
  between,
  CR,
  copy,
  copyShort,
  fieldEnd,
  LF,
  put,
  QUOTE,
  SPACE,
  TAB,
  whereIs,
} from './common/vectors';

declare const lines: usize;
declare const rows: usize;
/** Holds one cell without its escapes. */
declare const cell: usize;
/** For each column: its type, the length of the label that goes before its cell, and the label. */
declare const columns: usize;
const COLUMN_BYTES: usize = 32;
declare const columnCount: usize;

/** By their places in lib/columns.ts. */
declare const format: i32;
const CSV = 1;
const JSONL = 2;
const NUMBER: u8 = 1;
const ITEMS: u8 = 2;

const HASH: u8 = 0x23;
const APOSTROPHE: u8 = 0x27;
const COMMA: u8 = 0x2c;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const SEMICOLON: u8 = 0x3b;
const LETTER_N: u8 = 0x6e;
const LETTER_R: u8 = 0x72;
const LETTER_T: u8 = 0x74;
const OPEN_LIST: u8 = 0x5b;
const CLOSE_LIST: u8 = 0x5d;
const CLOSE_OBJECT: u8 = 0x7d;
/** `null`, and a backslash with `u00`. */
const NULL_BYTES: u32 = 0x6c6c756e;
const UNICODE_ESCAPE_BYTES: u32 = 0x3030755c;

function isDigit(byte: u8): bool {
  return u32(byte) - 0x30 < 10;
}

/** Control characters, which end a field too, and all that some format escapes or quotes. */
function whereSpecial(bytes: v128): u32 {
  const separators = whereIs(COMMA, bytes) | whereIs(SEMICOLON, bytes);
  return i8x16.bitmask(between(0, 0x1f, bytes)) | whereIs(QUOTE, bytes) | whereIs(BACKSLASH, bytes) | separators;
}

/** There must be an LF ahead. */
function nextSpecial(start: usize): usize {
  let at = start;
  while (!whereSpecial(v128.load(at))) at += 16;
  return at + ctz(whereSpecial(v128.load(at)));
}

let unescapedEnd: usize = 0;

/** Copies a field, or the first item of a list, without its escapes. Returns where it ends; the copy ends at `unescapedEnd`. */
function undoEscapes(to: usize, start: usize, end: usize, isList: bool): usize {
  let at = start;
  let out = to;
  for (; at < end && !(isList && load<u8>(at) === COMMA); at++) {
    let byte = load<u8>(at);
    if (byte === BACKSLASH) {
      const letter = load<u8>(at + 1);
      const isItself = letter === BACKSLASH || (isList && letter === COMMA);
      if (letter === LETTER_T) byte = TAB;
      else if (letter === LETTER_N) byte = LF;
      else if (letter === LETTER_R) byte = CR;
      else if (isItself) byte = letter;
      if (isItself || byte !== BACKSLASH) at++;
    }
    out = put(out, byte);
  }
  unescapedEnd = out;
  return at;
}

function hexDigit(value: u8): u8 {
  return value + (value < 10 ? 0x30 : 0x57);
}

function writeJsonString(to: usize, start: usize, end: usize): usize {
  let out = put(to, QUOTE);
  for (let at = start; at < end; at++) {
    const byte = load<u8>(at);
    if (byte === QUOTE || byte === BACKSLASH) out = put(put(out, BACKSLASH), byte);
    else if (byte >= SPACE) out = put(out, byte);
    else if (byte === TAB) out = put(put(out, BACKSLASH), LETTER_T);
    else if (byte === LF) out = put(put(out, BACKSLASH), LETTER_N);
    else if (byte === CR) out = put(put(out, BACKSLASH), LETTER_R);
    else {
      store<u32>(out, UNICODE_ESCAPE_BYTES);
      out = put(put(out + 4, hexDigit(byte >> 4)), hexDigit(byte & 15));
    }
  }
  return put(out, QUOTE);
}

function writeJsonList(to: usize, start: usize, end: usize): usize {
  let out = put(to, OPEN_LIST);
  for (let at = start; at < end; at++) {
    if (at > start) out = put(out, COMMA);
    at = undoEscapes(cell, at, end, true);
    out = writeJsonString(out, cell, unescapedEnd);
  }
  return put(out, CLOSE_LIST);
}

function doubleQuotes(to: usize, start: usize, end: usize): usize {
  let out = to;
  for (let at = start; at < end; at++) {
    if (load<u8>(at) === QUOTE) out = put(out, QUOTE);
    out = put(out, load<u8>(at));
  }
  return out;
}

function holdsAny(start: usize, end: usize, one: u8, other: u8): bool {
  for (let at = start; at < end; at++) if (load<u8>(at) === one || load<u8>(at) === other) return true;
  return false;
}

/** Makes a list a line of CSV in `cell`, and returns its end. `spare` has room for an item. */
function joinItems(start: usize, end: usize, spare: usize): usize {
  let out = cell;
  for (let at = start; at < end; at++) {
    if (at > start) out = put(out, COMMA);
    at = undoEscapes(spare, at, end, true);
    const isQuoted = holdsAny(spare, unescapedEnd, COMMA, QUOTE) || holdsAny(spare, unescapedEnd, LF, CR);
    if (isQuoted) out = put(doubleQuotes(put(out, QUOTE), spare, unescapedEnd), QUOTE);
    else out = copy(out, spare, unescapedEnd - spare);
  }
  return out;
}

function isNegativeNumber(start: usize, end: usize): bool {
  let digits: usize = 0;
  for (let at = start; at < end; at++) digits += usize(isDigit(load<u8>(at)));
  const others = 1 + usize(holdsAny(start, end, POINT, POINT));
  return load<u8>(start) === MINUS && digits > 0 && start + digits + others === end;
}

/** = + - @, and their full-width forms, each of which is EF BC and its code plus 0x60. */
function isFormulaSign(at: usize): bool {
  const sign = load<u16>(at) === 0xbcef ? load<u8>(at + 2) - 0x60 : load<u8>(at);
  return sign === 0x3d || sign === 0x2b || sign === MINUS || sign === 0x40;
}

/** Apostrophes before the sign are passed over too, so that a reader can tell the one that was added. */
function looksLikeFormula(start: usize, end: usize): bool {
  let at = start;
  while (at < end && (load<u8>(at) <= SPACE || load<u8>(at) === APOSTROPHE)) at++;
  return at < end && isFormulaSign(at) && !isNegativeNumber(start, end);
}

/** Some readers trim spaces or skip lines that start with #, and some spreadsheets cut CSV at semicolons. */
function needsQuotes(start: usize, end: usize): bool {
  if (start === end || load<u8>(start) === SPACE || load<u8>(start) === HASH || load<u8>(end - 1) === SPACE)
    return true;
  for (let at = start; at < end; at++) {
    const byte = load<u8>(at);
    if (byte < SPACE || byte === QUOTE || (format === CSV && (byte === COMMA || byte === SEMICOLON))) return true;
  }
  return false;
}

function writeCell(to: usize, start: usize, end: usize): usize {
  const isQuoted = needsQuotes(start, end);
  let out = isQuoted ? put(to, QUOTE) : to;
  if (format === CSV && looksLikeFormula(start, end)) out = put(out, APOSTROPHE);
  out = doubleQuotes(out, start, end);
  return isQuoted ? put(out, QUOTE) : out;
}

function writeAnyText(to: usize, start: usize, end: usize, isList: bool): usize {
  if (isList) return format === JSONL ? writeJsonList(to, start, end) : writeCell(to, cell, joinItems(start, end, to));
  undoEscapes(cell, start, end, false);
  return format === JSONL ? writeJsonString(to, cell, unescapedEnd) : writeCell(to, cell, unescapedEnd);
}

/** Whether a text without special bytes needs neither quotes nor an apostrophe. False may mean a closer look. */
function isPlainCell(start: usize, end: usize): bool {
  return load<u8>(start) > MINUS && !isFormulaSign(start) && load<u8>(end - 1) !== SPACE;
}

/** JSON has no Infinity and no NaN. */
function writeJsonNumber(to: usize, start: usize, end: usize): usize {
  if (end > start && isDigit(load<u8>(end - 1))) return copy(to, start, end - start);
  store<u32>(to, NULL_BYTES);
  return to + 4;
}

/** Takes whole lines. Returns where the rows end, or 0 if a line has too few fields or too many. */
export function rewrite(length: usize): usize {
  const lastColumn = columns + COLUMN_BYTES * (columnCount - 1);
  let out = rows;
  for (let at = lines, linesEnd = lines + length; at < linesEnd; ) {
    for (let column = columns; column <= lastColumn; column += COLUMN_BYTES) {
      const type = load<u8>(column);
      out = copyShort(out, column + 2, load<u8>(column, 1));
      let end = type === NUMBER ? fieldEnd(at) : nextSpecial(at);
      const isOrdinary = u32(load<u8>(end)) - TAB < 2 && type !== ITEMS;
      if (type === NUMBER) out = format === JSONL ? writeJsonNumber(out, at, end) : copy(out, at, end - at);
      else if (isOrdinary && format === JSONL) out = put(copy(put(out, QUOTE), at, end - at), QUOTE);
      else if (isOrdinary && isPlainCell(at, end)) out = copy(out, at, end - at);
      else {
        end = fieldEnd(end);
        out = writeAnyText(out, at, end, type === ITEMS);
      }
      if ((load<u8>(end) === LF) !== (column === lastColumn)) return 0;
      at = end + 1;
    }
    out = put(format === JSONL ? put(out, CLOSE_OBJECT) : out, LF);
  }
  return out;
}
