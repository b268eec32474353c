import type { Format, Head } from '../input/format.ts';

/** A string may be cut short by the end of the head. */
const STRINGS_AND_BRACKETS = /"[^"\\]*(?:\\.[^"\\]*)*"?|[[\]{}]/gs;
const STRINGS_AND_WORDS = /"[^"\\]*(?:\\.[^"\\]*)*"?|[^\s,:[\]{}"]+/gs;
const JSON_TOKEN = /^("|(-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?|true|false|null|NaN)$)/;
const FIRST_NAME = /^[\s[]*\{\s*"[^"\\\n]*(?:\\.[^"\\\n]*)*"\s*:/;

/** Empty if the first value does not end within the text. */
function cutAfterFirstValue(text: string): [value: string, rest: string] | [] {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(STRINGS_AND_BRACKETS)) {
    if (token === '[' || token === '{') depth++;
    else if (token[0] !== '"' && --depth === 0) return [text.slice(0, index + 1), text.slice(index + 1)];
  }
  return [];
}

/** Logs, references and links also start with a bracket, so every word must be one of JSON's. */
function hasOnlyJsonTokens(text: string): boolean {
  const tokens = text.match(STRINGS_AND_WORDS) ?? [];
  const whole = /[\]\s]$/.test(text) ? tokens : tokens.slice(0, -1);
  return (
    tokens.length > 0 && (whole.length > 0 || tokens[0]?.[0] === '"') && whole.every((token) => JSON_TOKEN.test(token))
  );
}

/** One object that fills the head may be a record or may wrap them. That is `other`, and the reader finds out. */
function jsonLayout({ text, bytes, suffix }: Head): 'lines' | 'other' | undefined {
  const isNamedLines = suffix === 'jsonl' || suffix === 'ndjson';
  const isNamed = isNamedLines || suffix === 'json';
  const opening = /\S/.exec(text)?.[0];
  const byName = isNamedLines ? 'lines' : undefined;
  if (opening !== '[' && (opening !== '{' || isNamedLines)) return byName;
  const isEmpty = /^\s*(\[\s*(\]\s*)?|\{\s*(\}\s*)?)$/.test(text);
  const looksRight = FIRST_NAME.test(text) || (opening === '[' ? hasOnlyJsonTokens(text) : /^\s*\{\}\s*\{"/.test(text));
  if (!looksRight && !(isNamed && (isEmpty || /^[\s[]*["{]/.test(text)))) return byName;

  const all = bytes.includes(0) ? text : bytes.toString('latin1');
  const [value, rest] = cutAfterFirstValue(all.slice(all.indexOf(opening)));
  if (value === undefined || !rest?.trim()) return 'other';
  if (opening === '{' && !value.includes('\n') && /^[ \t]*[\r\n]/.test(rest)) {
    const lines = rest.split('\n', 20).filter((line) => line.trim());
    if (isNamed || 2 * lines.filter((line) => /^\s*\{/.test(line)).length + 1 >= lines.length) return 'lines';
  }
  // After a TAB, the value was the first cell of a row.
  const next = /^[ ,]*(?:[\r\n]\s*)?([[{])/.exec(rest)?.[1];
  return next === opening || suffix === 'json' ? 'other' : byName;
}

export const JSON_LINES: Format = {
  name: 'JSON lines',
  holds: 'table',
  isText: true,
  rows: 'jsonl',
  matches: (head) => jsonLayout(head) === 'lines',
};

const JSON_VALUES: Format = {
  name: 'JSON',
  holds: 'table',
  isText: true,
  reader: 'json',
  rows: 'jsonl',
  unit: 'record',
  matches: (head) => jsonLayout(head) === 'other',
};

const PARQUET: Format = {
  name: 'a Parquet file',
  holds: 'table',
  reader: 'parquet',
  rows: 'jsonl',
  unit: 'row',
  isDivisible: true,
  // PAR1 is also a gene. In Parquet, the first field of a Thrift record follows.
  matches: ({ bytes, text }) => {
    const start = bytes.toString('latin1', 0, 5);
    return start === 'PAR1\x15' || (text === '' && /^PAR[1E]/.test(start));
  },
};

const ZIP_MEMBER = 'PK\x03\x04';
const ZIP_NAME_OFFSET = 30;

/** The first member must be a part of a workbook, since the parts of a workbook inside another zip may show too. */
function isWorkbook({ bytes, suffix }: Head): boolean {
  if (bytes.toString('latin1', 0, 4) !== ZIP_MEMBER) return false;
  const starts = bytes.toString('latin1').split(ZIP_MEMBER).slice(1);
  const names = starts.map((member) => member.slice(ZIP_NAME_OFFSET - 4, ZIP_NAME_OFFSET + 20));
  const isPackage = /^\/?(\[Content_Types\]|\[trash\]|(_rels|docProps|customXml|xl)[/\\])/i.test(names[0]);
  const main = isPackage ? names.find((name) => /^\/?(xl|word|ppt|visio)[/\\]/.test(name)) : undefined;
  return main ? /^\/?xl/.test(main) : /^xl[st][xm]$/.test(suffix);
}

const WORKBOOK: Format = {
  name: 'an Excel workbook',
  holds: 'table',
  reader: 'xlsx',
  rows: 'csv',
  unit: 'row',
  matches: isWorkbook,
};

export const TABLE_FORMATS: Format[] = [JSON_LINES, JSON_VALUES, PARQUET, WORKBOOK];
