import { findByte, Span, TAB } from '../../lib/bytes/span.ts';
import { Fields } from '../../lib/records/fields.ts';
import { COLON, COMMA } from './format.ts';

/** Reads the postings at the end of a line, one at a time. */
export class Postings extends Fields {
  tf = 0;
  /** Only full postings have these two; brief ones leave them at -1. */
  length = -1;
  slot = -1;
  /** The document's id, escaped. */
  readonly doc = new Span();

  nextPosting(): boolean {
    const { line } = this;
    if (this.at > line.end) return false;
    this.tf = this.digits();
    if (line.bytes[this.at - 1] === COMMA) {
      this.length = this.digits();
      this.slot = this.digits();
    }
    const start = this.at;
    if (line.bytes[start - 1] !== COLON || start > line.end) throw this.error('a posting is not `tf:doc`');
    const end = findByte(line, TAB, start, line.end);
    this.doc.point(line, start, end);
    this.at = end + 1;
    return true;
  }

  /** In place of `nextPosting`, for brief postings whose ids are numbers. Returns the number, or -1 after the last. */
  nextNumber(): number {
    if (this.at > this.line.end) return -1;
    this.tf = this.digits();
    return this.digits();
  }

  requireFull(): void {
    if (this.slot < 0) throw this.error('the postings lack document lengths', 'Run postings-mapper with --full.');
  }

  /** Reads a number and passes the separator after it. */
  private digits(): number {
    const { bytes } = this.line;
    let at = this.at;
    let value = 0;
    for (let digit = bytes[at++] - 0x30; digit >= 0 && digit <= 9; digit = bytes[at++] - 0x30)
      value = value * 10 + digit;
    this.at = at;
    return value;
  }
}
