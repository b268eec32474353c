// Checks JSON and copies it without its white space. It sees only a window of the file.
import { CR, LF, Span, TAB } from '../../../lib/bytes/span.ts';
import { excerpt } from '../../../lib/errors.ts';
import { formatCount } from '../../../lib/units.ts';
import { appendByte, BACKSLASH, copyPlainRun, QUOTE } from './strings.ts';

export const [OPEN_OBJECT, OPEN_LIST, COMMA, COLON] = Buffer.from('{[,:');
export const END_OF_FILE = -1;
export const DEEPEST_NESTING = 100_000;

/** Thrown when the window ends inside what is being read. The caller widens it and starts that again. */
export const NEEDS_MORE = Symbol('needs more');

export class BadJson extends Error {
  constructor(
    readonly at: number,
    problem: string,
  ) {
    super(problem);
  }
}

/** Python writes the last three. */
const WORDS = Object.entries({
  true: 'true',
  false: 'false',
  null: 'null',
  NaN: 'null',
  Infinity: 'null',
  '-Infinity': 'null',
});
const LONGEST_WORD = '-Infinity'.length;
const SHORT_ESCAPES = new Set(Buffer.from('"\\/bfnrt'));
const [MINUS, PLUS, POINT, ZERO, LETTER_E] = Buffer.from('-+.0e');

const closers = new Uint8Array(DEEPEST_NESTING);
const scratch = new Span();

export function closerOf(opener: number): number {
  return opener + 2;
}

export class Cursor {
  constructor(
    readonly window: Span,
    public at: number,
    /** The file ends where the window does. */
    public isLast: boolean,
  ) {}

  fork(at = this.at): Cursor {
    return new Cursor(this.window, at, this.isLast);
  }

  /** Moves to the next byte that is not white space, and returns it. */
  peek(): number {
    const { bytes, end } = this.window;
    for (let { at } = this; at < end; at++) {
      const byte = bytes[at];
      if (byte > 0x20 || (byte !== 0x20 && byte !== LF && byte !== CR && byte !== TAB)) {
        this.at = at;
        return byte;
      }
    }
    this.at = end;
    if (!this.isLast) throw NEEDS_MORE;
    return END_OF_FILE;
  }

  take(byte: number): boolean {
    const isThere = this.peek() === byte;
    if (isThere) this.at++;
    return isThere;
  }

  /** Inside a list or an object, moves to its next item or past its end. */
  hasItem(closer: number, isFirst: boolean): boolean {
    if (this.take(closer)) return false;
    if (!isFirst && !this.take(COMMA)) this.fail(`a comma or ${String.fromCharCode(closer)}`);
    return true;
  }

  fail(wanted: string): never {
    const { bytes, end } = this.window;
    // The message quotes what follows, which must not depend on the window.
    if (!this.isLast && this.at + 30 > end) throw NEEDS_MORE;
    if (this.at >= end) throw new BadJson(end - 1, 'the JSON is cut short');
    const found = bytes.toString('utf8', this.at, Math.min(end, this.at + 30)).split(/(?<=.)[\r\n]/s)[0];
    throw new BadJson(this.at, `the JSON has ${excerpt(found)} where ${wanted} should be`);
  }

  /** Copies a member's name, and passes its colon. */
  copyName(out: Span): void {
    if (this.peek() !== QUOTE) this.fail('a name in double quotes');
    this.copyString(out);
    if (!this.take(COLON)) this.fail('a colon');
  }

  readName(): string {
    scratch.clear();
    this.copyName(scratch);
    return JSON.parse(scratch.toString());
  }

  skipValue(): void {
    scratch.clear();
    this.copyValue(scratch);
  }

  copyValue(out: Span): void {
    let depth = 0;
    do {
      const first = this.peek();
      let isFirst = first === OPEN_OBJECT || first === OPEN_LIST;
      if (isFirst) {
        if (depth === DEEPEST_NESTING)
          throw new BadJson(this.at, `the JSON is nested more than ${formatCount(DEEPEST_NESTING)} deep`);
        closers[depth++] = closerOf(first);
        appendByte(out, first);
        this.at++;
      } else if (first === QUOTE) this.copyString(out);
      else if (!this.copyNumber(out)) this.copyWord(out);
      for (; depth > 0 && !this.hasItem(closers[depth - 1], isFirst); isFirst = false)
        appendByte(out, closers[--depth]);
      if (depth > 0 && !isFirst) appendByte(out, COMMA);
      if (depth > 0 && closers[depth - 1] === closerOf(OPEN_OBJECT)) {
        this.copyName(out);
        appendByte(out, COLON);
      }
    } while (depth > 0);
  }

  private copyString(out: Span): void {
    const { bytes, view, end } = this.window;
    out.reserve(end - this.at);
    out.bytes[out.end++] = bytes[this.at++];
    for (;;) {
      const at = copyPlainRun(view, this.at, end, out);
      this.at = at;
      if (at === end || bytes[at] < 0x20) this.fail('a closing quote or an escape');
      out.bytes[out.end++] = bytes[at];
      if (bytes[at] !== BACKSLASH) break;
      if (at + 1 === end || !(SHORT_ESCAPES.has(bytes[at + 1]) || this.isUnicodeEscape(at)))
        this.fail('a valid escape');
      out.bytes[out.end++] = bytes[at + 1];
      this.at += 2;
    }
    this.at++;
  }

  private isUnicodeEscape(start: number): boolean {
    const { bytes, end } = this.window;
    if (start + 6 > end || bytes[start + 1] !== 0x75) return false;
    for (let at = start + 2; at < start + 6; at++) {
      if ((bytes[at] - ZERO) >>> 0 > 9 && ((bytes[at] | 0x20) - 0x61) >>> 0 > 5) return false;
    }
    return true;
  }

  private byteAt(at: number): number {
    if (at < this.window.end) return this.window.bytes[at];
    if (!this.isLast) throw NEEDS_MORE;
    return END_OF_FILE;
  }

  private isDigitAt(at: number): boolean {
    return (this.byteAt(at) - ZERO) >>> 0 <= 9;
  }

  private afterDigits(start: number): number {
    let at = start;
    while (this.isDigitAt(at)) at++;
    return at;
  }

  private copyNumber(out: Span): boolean {
    let at = this.at + (this.byteAt(this.at) === MINUS ? 1 : 0);
    if (!this.isDigitAt(at)) return false;
    at = this.byteAt(at) === ZERO ? at + 1 : this.afterDigits(at);
    if (this.byteAt(at) === POINT && this.isDigitAt(at + 1)) at = this.afterDigits(at + 1);
    if ((this.byteAt(at) | 0x20) === LETTER_E) {
      const digits = at + (this.byteAt(at + 1) === MINUS || this.byteAt(at + 1) === PLUS ? 2 : 1);
      if (this.isDigitAt(digits)) at = this.afterDigits(digits);
    }
    out.append(this.window, this.at, at);
    this.at = at;
    return true;
  }

  private copyWord(out: Span): void {
    const { bytes, end } = this.window;
    const most = Math.min(LONGEST_WORD, end - this.at);
    for (const [word, meaning] of WORDS) {
      let length = 0;
      while (length < most && length < word.length && bytes[this.at + length] === word.charCodeAt(length)) length++;
      if (length < word.length) continue;
      this.at += length;
      out.appendText(meaning);
      return;
    }
    this.fail('a value');
  }
}
