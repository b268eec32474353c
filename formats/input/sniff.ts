// What a file's first bytes say about its encoding and its lines.
// Every split of a file looks at the same bytes, so all agree.
import { isUtf8 } from 'node:buffer';
import { CR, LF } from '../../lib/bytes/span.ts';
import { KIB } from '../../lib/units.ts';

export const HEAD_BYTES = 64 * KIB;

export type Sniffed =
  { kind: 'text'; encoding: string; isGuess: boolean } | { kind: 'binary' } | { kind: 'unknown encoding' };

const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

export function sniff(head: Buffer): Sniffed {
  const start = head.toString('latin1', 0, 10);
  const mark = BYTE_ORDER_MARKS.find(([bytes]) => start.startsWith(bytes));
  if (mark) return { kind: 'text', encoding: mark[1], isGuess: false };
  return (head.includes(0) ? sniffZeros(head) : undefined) ?? sniffHighBytes(head);
}

/** Zeros at every other byte mean UTF-16; many control bytes mean no text; a stray zero means nothing. */
function sniffZeros(head: Buffer): Sniffed | undefined {
  const zeros = [0, 0];
  let controls = 0;
  head.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
    if (byte < 0x09 || (byte > CR && byte < 0x20)) controls++;
  });
  const most = Math.max(...zeros);
  if (head.length % 2 === 0 && most >= Math.max(2, head.length / 20) && Math.min(...zeros) <= most / 10) {
    return { kind: 'text', encoding: zeros[1] === most ? 'utf-16le' : 'utf-16be', isGuess: true };
  }
  return controls > Math.max(4, head.length / 32) ? { kind: 'binary' } : undefined;
}

function sniffHighBytes(head: Buffer): Sniffed {
  const utf8 = { kind: 'text', encoding: 'utf-8', isGuess: false } as const;
  if (isUtf8(head)) return utf8;
  let valid = 0;
  let invalid = 0;
  // The head may end inside a character.
  const end = head.length === HEAD_BYTES ? wholeCharactersEnd(head) : head.length;
  for (let at = 0; at < end; ) {
    const length = utf8Length(head, at);
    if (length === 0) invalid++;
    else if (length > 1) valid++;
    at += length || 1;
  }
  if (valid >= invalid) return utf8;
  // Western words have an accent here and there; other alphabets have nothing but high bytes.
  const latin1 = head.toString('latin1');
  const inLongRuns = latin1.match(/[\x80-\xff]{4,}/g)?.join('').length ?? 0;
  if (inLongRuns >= 8 && inLongRuns > invalid / 2) return { kind: 'unknown encoding' };
  return { kind: 'text', encoding: 'windows-1252', isGuess: true };
}

/** The length of the valid UTF-8 character at `at`, or 0. */
export function utf8Length(bytes: Buffer, at: number): number {
  if (bytes[at] < 0x80) return 1;
  const length = announcedLength(bytes[at]);
  return length > 1 && isUtf8(bytes.subarray(at, at + length)) ? length : 0;
}

function announcedLength(leadByte: number): number {
  return Math.clz32(~leadByte << 24);
}

/** Where the bytes end if a last, unfinished UTF-8 character is left off. */
export function wholeCharactersEnd(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3) && bytes[at] >= 0x80; at--) {
    if (bytes[at] >= 0xc0) return at + announcedLength(bytes[at]) > bytes.length ? at : bytes.length;
  }
  return bytes.length;
}

/** Classic Mac text, which Excel still writes. */
export function endsLinesWithCr(head: Buffer): boolean {
  const firstCr = head.indexOf(CR);
  return firstCr >= 0 && firstCr < HEAD_BYTES - 1 && !head.includes(LF);
}

/** Whether a line seems to end inside a quoted field. */
export function hasOpenQuote(head: string): boolean {
  const isOpen = (line: string) => /(^|[,;\s])"[^"]*$/.test(line.replace(/(^|[,;\s])"(?:[^"]|"")*"(?!")/g, '$1'));
  return head.includes('"') && head.split('\n').slice(0, -1).some(isOpen);
}

/** Whether decoding can start after any LF byte. */
export function decodesByLine(encoding: string): boolean {
  return !/^(utf-16|iso-2022)/.test(encoding);
}
