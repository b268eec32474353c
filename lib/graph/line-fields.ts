import { withRoom } from '../bytes/arrays.ts';
import { Span } from '../bytes/span.ts';
import { BadRecord } from '../documents/form.ts';
import { excerpt } from '../errors.ts';
import { escapeField } from '../records/escape.ts';
import { isComment, splitFields } from './dialect.ts';

const ORDINARY = 0;
const SEPARATOR = 1;
/** A line with such a byte is decoded and read as a string. */
const SPECIAL = 2;

/** A line's fields, escaped, as ranges of `text`. */
export class LineFields {
  count = 0;
  text = new Span();
  bounds = new Int32Array(16);
  private readonly kinds = new Uint8Array(256);
  private readonly isSpaced: boolean;
  private readonly rewritten = new Span();

  constructor(private readonly separators: string) {
    this.isSpaced = separators.includes(' ');
    this.kinds.fill(SPECIAL, 0, 0x21);
    // The lead bytes are those of Unicode's spaces.
    for (const byte of [0x22, 0x5c, 0xc2, 0xe1, 0xe2, 0xe3, 0xef]) this.kinds[byte] = SPECIAL;
    for (const separator of separators) this.kinds[separator.charCodeAt(0)] = SEPARATOR;
  }

  /** A comment has no fields. */
  read(line: Span, lineInPiece: number): void {
    const { bytes, start, end } = line;
    const { kinds, isSpaced } = this;
    this.text = line;
    this.count = 0;
    if (bytes[start] === 0x23 || bytes[start] === 0x25) return;
    for (let at = start, from = start; at <= end; at++) {
      const kind = at === end ? SEPARATOR : kinds[bytes[at]];
      if (kind === ORDINARY) continue;
      if (kind === SPECIAL || at === start) {
        this.readAsString(line.toString(), lineInPiece);
        return;
      }
      if (at > from || !isSpaced) this.add(from, at);
      from = at + 1;
    }
  }

  isEmpty(field: number): boolean {
    return field >= this.count || this.bounds[2 * field] === this.bounds[2 * field + 1];
  }

  string(field: number): string {
    return field < this.count
      ? this.text.bytes.toString('utf8', this.bounds[2 * field], this.bounds[2 * field + 1])
      : '';
  }

  private add(start: number, end: number): void {
    this.bounds = withRoom(this.bounds, 2 * this.count + 2);
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }

  private readAsString(line: string, lineInPiece: number): void {
    const { rewritten } = this;
    this.text = rewritten;
    this.count = 0;
    if (isComment(line)) return;
    const fields = splitFields(line, this.separators);
    if (!fields)
      throw new BadRecord(lineInPiece, `a quote in ${excerpt(line)} is never closed. Close it on the same line.`);
    if (line.includes('\0'))
      throw new BadRecord(lineInPiece, 'a name holds a zero byte. Is this text, and is --encoding right?');
    rewritten.clear();
    for (const field of fields.some(Boolean) ? fields : []) {
      const start = rewritten.end;
      rewritten.appendText(escapeField(field));
      this.add(start, rewritten.end);
    }
  }
}
