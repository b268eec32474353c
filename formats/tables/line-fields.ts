import { withRoom } from '../../lib/bytes/arrays.ts';
import { findByte, Span, TAB } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { BadRecord } from '../input/read-text.ts';
import { isComment, splitFields } from './separators.ts';

const ORDINARY = 0;
const SEPARATOR = 1;
/** A line with such a byte is decoded and read as a string. */
const SPECIAL = 2;
/** Ordinary inside a name. */
const SPACE = 3;
const COMMENT_MARK = 4;

/** A line's fields, escaped, as ranges of `text`. */
export class LineFields {
  count = 0;
  text = new Span();
  bounds = new Int32Array(16);
  private readonly kinds = new Uint8Array(256);
  private readonly isSpaced: boolean;
  private readonly rewritten = new Span();
  private readonly found = new Span();

  constructor(
    private readonly separators: string,
    private readonly commentMarks = '',
  ) {
    this.isSpaced = separators.includes(' ');
    this.kinds.fill(SPECIAL, 0, 0x21);
    this.kinds[0x20] = SPACE;
    // The lead bytes are those of Unicode's spaces, and of the characters that NFC may change.
    const leadBytes = [
      0xc2, 0xcc, 0xcd, 0xce, 0xd2, 0xd6, 0xd7, 0xd8, 0xd9, 0xdb, 0xdc, 0xdd, 0xdf, 0xe0, 0xe1, 0xe2, 0xe3, 0xea, 0xef,
      0xf0,
    ];
    for (const byte of [0x22, 0x5c, ...leadBytes]) this.kinds[byte] = SPECIAL;
    for (const mark of commentMarks) this.kinds[mark.charCodeAt(0)] = COMMENT_MARK;
    for (const separator of separators) this.kinds[separator.charCodeAt(0)] = SEPARATOR;
  }

  /** A comment has no fields. */
  read(line: Span, lineInPiece: number): void {
    const { bytes, start, end } = line;
    const { kinds, isSpaced } = this;
    this.text = line;
    this.count = 0;
    if (kinds[bytes[start]] === COMMENT_MARK) return;
    for (let at = start, from = start; at <= end; at++) {
      const kind = at === end ? SEPARATOR : kinds[bytes[at]];
      if (kind === ORDINARY) continue;
      if (kind === COMMENT_MARK) continue;
      if (kind === SPACE && at > from && at + 1 < end && kinds[bytes[at + 1]] === ORDINARY) continue;
      if (kind !== SEPARATOR || at === start) {
        this.readAsString(line.toString(), lineInPiece);
        return;
      }
      if (at > from || !isSpaced) this.add(from, at);
      from = at + 1;
    }
  }

  /** Takes a line whose fields are already escaped, with TABs between them. */
  readRecord(line: Span): void {
    this.text = line;
    this.count = 0;
    for (let at = line.start; at < line.end; at = this.bounds[2 * this.count - 1] + 1) {
      this.add(at, findByte(line, TAB, at, line.end));
    }
  }

  /** The span is reused. */
  span(field: number): Span {
    return this.found.point(this.text, this.bounds[2 * field], this.bounds[2 * field + 1]);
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
    if (isComment(line, this.commentMarks)) return;
    const fields = splitFields(line, this.separators);
    if (!fields)
      throw new BadRecord(
        lineInPiece,
        `a quote in ${excerpt(line)} is never closed. Close it, or pass --multiline if fields hold line ends.`,
      );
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
