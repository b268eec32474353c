// What people's lists of names have in common, be they edges or baskets.

import { choice, flag } from '../../lib/options.ts';
import type { Cut } from '../../lib/task/piece.ts';
import { decodesByLine, HEAD_BYTES, hasOpenQuote } from '../input/sniff.ts';

export const SEPARATOR_NAMES = ['tab', 'semicolon', 'comma', 'space'] as const;
export type Separator = (typeof SEPARATOR_NAMES)[number];

/** The characters that end a field. With a space among them, a run of them counts as one. */
export const SEPARATORS: Record<Separator, string> = { tab: '\t', semicolon: ';', comma: ',', space: ' \t' };

const separatorChoice = choice(SEPARATOR_NAMES, 'What stands between names (default: found from the first lines)');

export const tableOptions = {
  separator: {
    ...separatorChoice,
    parse: (value: string) => separatorChoice.parse(value) ?? nameOfSeparator(value === '\\t' ? '\t' : value),
  },
  header: choice(['yes', 'no'], 'Whether the first row names the columns (default: found from the first lines)'),
  multiline: flag('Let quoted fields hold line ends, even if none does in the first lines'),
};

const SAMPLE_ROWS = 200;
const NUMBER = /^[-+]?(\d+[.,]?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A row that holds line ends cannot be found from the middle of a file. */
export function cutOfTable({ encoding = '', multiline }: { encoding?: string; multiline?: boolean }): Cut {
  return decodesByLine(encoding) && !multiline ? 'rows' : 'never';
}

function nameOfSeparator(character: string | undefined): Separator | undefined {
  return SEPARATOR_NAMES.find((name) => SEPARATORS[name][0] === character);
}

export function isComment(line: string, marks: string): boolean {
  return marks.includes(line.trimStart()[0] ?? '');
}

export interface Sample {
  rows: { text: string; number: number }[];
  /** From the `sep=` line that Excel may put first. */
  declared?: Separator;
  declarationLines: number;
}

/** The first lines of a file that hold anything. All of its splits see the same head, and so agree. */
export function sampleOf(head: string, commentMarks = ''): Sample {
  const isWhole = Buffer.byteLength(head) < HEAD_BYTES / 4 || !head.includes('\n');
  const lines = head.split('\n').slice(0, isWhole ? undefined : -1);
  const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(lines[0] ?? '')?.[1];
  const declarationLines = declared ? 1 : 0;
  const rows = joinQuoted(lines.map((text, index) => ({ text: text.replace(/\r$/, ''), number: index + 1 })))
    .filter(({ text, number }) => !isComment(text, commentMarks) && number > declarationLines && /[^\s,;]/.test(text))
    .slice(0, SAMPLE_ROWS);
  return { rows, declared: nameOfSeparator(declared), declarationLines };
}

/** Joins the lines of a row whose quoted field holds line ends, before the separator is known. */
function joinQuoted(lines: Sample['rows']): Sample['rows'] {
  const rows: Sample['rows'] = [];
  for (let at = 0; at < lines.length && rows.length < 10 * SAMPLE_ROWS; at++) {
    const { text, number } = lines[at];
    const close = hasOpenQuote(`${text}\n`)
      ? lines.findIndex((line, index) => index > at && line.text.replaceAll('""', '').includes('"'))
      : -1;
    rows.push({
      text:
        close < 0
          ? text
          : lines
              .slice(at, close + 1)
              .map((line) => line.text)
              .join(' '),
      number,
    });
    at = Math.max(at, close);
  }
  return rows;
}

/** A column of numbers under a word has a header. */
export function isHeadedColumn(rows: string[][], column: number): boolean {
  return rows.length > 2 && rows.every((row, index) => row[column] && NUMBER.test(row[column]) === index > 0);
}

/** Spellings that look the same are one name. */
export function cleanName(text: string): string {
  return text.trim().replaceAll('\u00a0', ' ').normalize('NFC');
}

/** Returns undefined if a quote is never closed. A quote that does not enclose a whole field is an ordinary character. */
export function splitFields(line: string, separators: string): string[] | undefined {
  const isSpaced = separators.includes(' ');
  const isSeparator = (character: string) =>
    isSpaced ? /[ \t\u00a0]/.test(character) : separators.includes(character);
  const text = isSpaced ? line.trim() : line;
  const fields: string[] = [];
  for (let at = 0; at <= text.length; at++) {
    while (at < text.length && /\s/.test(text[at]) && (isSpaced || !isSeparator(text[at]))) at++;
    const start = at;
    if (text[at] === '"') {
      at = text.indexOf('"', at + 1);
      while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
      if (at < 0) return undefined;
    }
    const close = at;
    while (at < text.length && !isSeparator(text[at])) at++;
    const isQuoted = close > start && text.slice(close + 1, at).trim() === '';
    // An open quote has met the opening quote of a later row.
    if (!isQuoted && text.slice(start, at).includes('\n')) return undefined;
    const field = isQuoted ? text.slice(start + 1, close).replaceAll('""', '"') : text.slice(start, at);
    fields.push(cleanName(field));
  }
  return fields;
}
