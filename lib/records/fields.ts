import { findByte, Span, TAB } from '../bytes/span.ts';
import { excerpt, InputError } from '../errors.ts';

export const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const MOST_EXACT_DIGITS = 15;

/** Undefined unless the text is a few digits and nothing else. */
export function wholeNumberIn({ bytes, start, end }: Span): number | undefined {
  let value = 0;
  let at = start;
  for (; at < end && bytes[at] >= 0x30 && bytes[at] <= 0x39; at++) value = value * 10 + bytes[at] - 0x30;
  return at === end && at > start && end - start <= MOST_EXACT_DIGITS ? value : undefined;
}

/** Reads a record's fields from left to right. Fields stay escaped, so they can be copied to the output as they are. */
export class Fields {
  /** The whole record. */
  readonly line = new Span();
  /** Where the next field starts. */
  at = 0;
  /** The record's number in the input, for messages. */
  lineNumber = 0;
  private readonly current = new Span();

  /** Starts on a line, without the TAB that Hadoop adds to a record that has no value. */
  open(source: Span, start = source.start, end = source.end): void {
    this.line.point(source, start, end > start && source.bytes[end - 1] === TAB ? end - 1 : end);
    this.at = start;
    this.lineNumber++;
  }

  get hasMore(): boolean {
    return this.at <= this.line.end;
  }

  /** The next field. The span is reused by the following call. */
  field(): Span {
    const { line, at } = this;
    if (at > line.end) throw this.error('a field is missing');
    const end = findByte(line, TAB, at, line.end);
    this.at = end + 1;
    return this.current.point(line, at, end);
  }

  /** All remaining fields, with the TABs between them. */
  rest(): Span {
    const { line, at } = this;
    this.at = line.end + 1;
    return this.current.point(line, Math.min(at, line.end), line.end);
  }

  number(): number {
    const field = this.field();
    const whole = wholeNumberIn(field);
    if (whole !== undefined) return whole;
    const text = field.bytes.toString('latin1', field.start, field.end);
    if (!DECIMAL.test(text)) throw this.error(`${excerpt(field.toString())} is not a number`);
    return Number(text);
  }

  error(cause: string, remedy = 'See --help for the lines that this program reads.'): InputError {
    return new InputError(`input line ${this.lineNumber} (${excerpt(this.line.toString())}): ${cause}. ${remedy}`);
  }
}

/** Where the first `count` fields end. With fewer fields than that, Hadoop takes the whole line. */
export function fieldsEnd(line: Span, count: number | 'line'): number {
  if (count === 'line') return line.end;
  let end = line.start - 1;
  for (let field = 0; field < count && end < line.end; field++) end = findByte(line, TAB, end + 1, line.end);
  return end;
}
