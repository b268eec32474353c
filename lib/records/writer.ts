import { appendAsBase64 } from '../bytes/base64.ts';
import { CHUNK_BYTES, type Sink } from '../bytes/files.ts';
import { copyBytes, LF, Span, TAB } from '../bytes/span.ts';
import { escapeField } from './escape.ts';
import { LONGEST_COUNT_BYTES, shortestText, writeWholeNumber } from './number-text.ts';

/** Builds records field by field and passes them on in chunks of whole lines. */
export class RecordWriter {
  linesWritten = 0;
  private readonly buffer = new Span(CHUNK_BYTES);

  constructor(private readonly sink: Sink) {}

  /** Copies one or more fields that are already escaped. */
  field(field: Span): this {
    return this.range(field, field.start, field.end);
  }

  range(source: Span, start: number, end: number): this {
    const buffer = this.buffer;
    buffer.reserve(end - start + 1);
    return this.endField(copyBytes(source, start, end, buffer, buffer.end), TAB);
  }

  text(text: string): this {
    const buffer = this.buffer;
    buffer.appendText(escapeField(text));
    buffer.reserve(1);
    return this.endField(buffer.end, TAB);
  }

  /** For bytes that are not text. */
  base64(bytes: Span): this {
    const buffer = this.buffer;
    appendAsBase64(buffer, bytes);
    buffer.reserve(1);
    return this.endField(buffer.end, TAB);
  }

  /** Writes the shortest text that reads back as the same double. */
  number(value: number): this {
    return value >= 0 && value === (value | 0) ? this.count(value | 0) : this.field(shortestText(value));
  }

  /** Writes a whole number below 2^31. Another separator than TAB continues the same field. */
  count(value: number, separator = TAB): this {
    const buffer = this.buffer;
    buffer.reserve(LONGEST_COUNT_BYTES + 1);
    return this.endField(writeWholeNumber(value, buffer.bytes, buffer.end), separator);
  }

  /** Ends a record of at least one field. */
  endLine(): void {
    const buffer = this.buffer;
    buffer.bytes[buffer.end - 1] = LF;
    this.linesWritten++;
    if (buffer.end > CHUNK_BYTES / 2) this.flush();
  }

  /** Passes on bytes that the caller has already laid out as lines. */
  verbatim(chunk: Buffer, lineCount = 0): void {
    this.flush();
    this.linesWritten += lineCount;
    this.sink(chunk);
  }

  flush(): void {
    if (this.buffer.end > 0) this.sink(this.buffer.content());
    this.buffer.clear();
  }

  private endField(end: number, separator: number): this {
    this.buffer.bytes[end] = separator;
    this.buffer.end = end + 1;
    return this;
  }
}
