import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { BadRecord } from '../input/read-text.ts';
import { skipWhiteSpace } from '../input/record-lines.ts';

/** A cell that is cut from a string keeps all of that string in memory. */
const LONGEST_SHARED_BYTES = 256;

/** Spellings that look the same are one name. */
export function cleanName(text: string): string {
  return text.trim().replaceAll('\u00a0', ' ').normalize('NFC');
}

/** A table's row, whose cells are ranges of `text`. It is reused, and valid until the next. */
export class Row {
  count = 0;
  /** Its first line in the piece, from 0. */
  line = 0;
  text = new Span();
  /** From `first` on, each cell's start and end. */
  bounds: Int32Array = new Int32Array(0);
  first = 0;
  /** The row as it is written in the file. */
  readonly written = new Span();
  private readonly ownText = new Span();
  private ownBounds = new Int32Array(16);
  private readonly found = new Span();

  start(column: number): number {
    return this.bounds[this.first + 2 * column];
  }

  end(column: number): number {
    return this.bounds[this.first + 2 * column + 1];
  }

  /** The span is reused. */
  span(column: number): Span {
    return this.found.point(this.text, this.start(column), this.end(column));
  }

  /** Also for a column that the row does not reach. */
  isEmpty(column: number): boolean {
    return column >= this.count || this.start(column) === this.end(column);
  }

  /** The written row, if it is short and ASCII. Cutting cells from it is quicker than decoding each. */
  shortText(): string | undefined {
    const { written } = this;
    if (written.length > LONGEST_SHARED_BYTES || written.bytes !== this.text.bytes) return undefined;
    const text = written.toString();
    return text.length === written.length ? text : undefined;
  }

  string(column: number, shortText?: string): string {
    if (column >= this.count) return '';
    const start = this.start(column);
    const end = this.end(column);
    const { written } = this;
    return shortText !== undefined && start >= written.start && end <= written.end
      ? shortText.slice(start - written.start, end - written.start)
      : this.text.bytes.toString('utf8', start, end);
  }

  strings(): string[] {
    return Array.from({ length: this.count }, (_, column) => this.string(column));
  }

  /** Whether the cells from this one on hold nothing but white space. */
  isBlankFrom(first: number): boolean {
    for (let column = first; column < this.count; column++) {
      const end = this.end(column);
      if (skipWhiteSpace(this.text.bytes, this.start(column), end) < end) return false;
    }
    return true;
  }

  /** An error to throw. `problem` goes on from a quotation of the row. */
  fault(problem: string): BadRecord {
    return new BadRecord(this.line, `${excerpt(this.written.toString().replace(/\r?\n$/, ''))} ${problem}`);
  }

  /** Leaves the row with no cells, which are then ranges of `text`. */
  clear(text: Span): void {
    this.text = text;
    this.bounds = this.ownBounds;
    this.first = 0;
    this.count = 0;
  }

  add(start: number, end: number): void {
    this.ownBounds = withRoom(this.ownBounds, 2 * this.count + 2);
    this.bounds = this.ownBounds;
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }

  assign(cells: string[]): void {
    const { ownText } = this;
    ownText.clear();
    this.clear(ownText);
    for (const cell of cells) {
      const start = ownText.end;
      ownText.appendText(cell);
      this.add(start, ownText.end);
    }
  }

  /** Cleans each cell as a name, and escapes it as a field. */
  assignNames(cells: string[]): void {
    if (cells.some((cell) => cell.includes('\0')))
      throw new BadRecord(this.line, 'a name holds a zero byte. Is this text, and is --encoding right?');
    this.assign(cells.map((cell) => escapeField(cleanName(cell))));
  }
}
