import { appendAsBase64 } from '../bytes/base64.ts';
import { CHUNK_BYTES, type Sink } from '../bytes/files.ts';
import { CR, copyBytes, LF, Span, TAB } from '../bytes/span.ts';
import { escapeField } from './escape.ts';
import { LONGEST_COUNT_BYTES, shortestText, writeWholeNumber } from './number-text.ts';

/** Up to this, plain ASCII is checked and copied sooner in one loop than by native calls. */
const LONGEST_SHORT_TEXT = 32;
const BACKSLASH = 0x5c;

/** Builds records field by field and passes them on in chunks of whole lines. */
export class RecordWriter {
  linesWritten = 0;
  private readonly buffer = new Span(CHUNK_BYTES);
  /** A user's function may catch what the sink has thrown, but the task must still fail. */
  private failure: unknown;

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
    if (text.length > LONGEST_SHORT_TEXT) return this.escaped(escapeField(text));
    const buffer = this.buffer;
    buffer.reserve(text.length + 1);
    const { bytes, end } = buffer;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code <= CR || code >= 0x80 || code === BACKSLASH) return this.escaped(escapeField(text));
      bytes[end + index] = code;
    }
    return this.endField(end + text.length, TAB);
  }

  /** Text that is a field as it stands. */
  escaped(field: string): this {
    const buffer = this.buffer;
    buffer.appendText(field);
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

  /** Takes back the fields of a record that has not been ended. */
  dropLine(): void {
    this.buffer.end = this.buffer.content().lastIndexOf(LF) + 1;
  }

  /** Passes on bytes that the caller has already laid out as lines. */
  verbatim(chunk: Buffer, lineCount = 0): void {
    this.flush();
    this.linesWritten += lineCount;
    this.sink(chunk);
  }

  flush(): void {
    if (this.failure) throw this.failure;
    try {
      if (this.buffer.end > 0) this.sink(this.buffer.content());
    } catch (error) {
      this.failure = error;
      throw error;
    }
    this.buffer.clear();
  }

  private endField(end: number, separator: number): this {
    this.buffer.bytes[end] = separator;
    this.buffer.end = end + 1;
    return this;
  }
}
