export const TAB = 0x09;
export const LF = 0x0a;
export const CR = 0x0d;

/** Spare bytes after every buffer's content, so that loops may read and write whole words past its end. */
const PADDING = 16;

/** Above this length a native call beats a loop in JavaScript. */
export const NATIVE_CALL_BYTES = 96;

/** A range of a padded buffer. Spans are reused: one that you are handed is valid until the next read. */
export class Span {
  bytes: Buffer;
  view: DataView;
  start = 0;
  end = 0;

  /** Takes a capacity, or memory to be a window on. */
  constructor(room: number | ArrayBuffer = 0) {
    this.bytes = typeof room === 'number' ? Buffer.allocUnsafeSlow(room + PADDING) : Buffer.from(room);
    this.view = new DataView(this.bytes.buffer);
  }

  static of(text: string): Span {
    const span = new Span(Buffer.byteLength(text));
    span.end = span.bytes.write(text);
    return span;
  }

  get length(): number {
    return this.end - this.start;
  }

  get capacity(): number {
    return this.bytes.length - PADDING;
  }

  /** Makes this a window on another span's buffer. */
  point(other: Span, start: number, end: number): this {
    if (this.bytes !== other.bytes) {
      this.bytes = other.bytes;
      this.view = other.view;
    }
    this.start = start;
    this.end = end;
    return this;
  }

  /** Makes this a window on the same bytes as another span, which may then move on. */
  show(other: Span): this {
    return this.point(other, other.start, other.end);
  }

  /** Makes room for `count` more bytes after `end`. */
  reserve(count: number): void {
    if (this.end + count + PADDING > this.bytes.length) this.grow(count);
  }

  private grow(count: number): void {
    const larger = new Span(Math.max(this.end + count, 2 * this.capacity));
    this.bytes.copy(larger.bytes, 0, 0, this.end);
    this.point(larger, this.start, this.end);
  }

  append(source: Span, start: number, end: number): void {
    this.reserve(end - start);
    this.end = copyBytes(source, start, end, this, this.end);
  }

  appendText(text: string): void {
    this.reserve(3 * text.length);
    const { bytes, end } = this;
    // Short ASCII is quicker to copy here than through a native call.
    let index = 0;
    if (text.length < 24) {
      for (; index < text.length && text.charCodeAt(index) < 0x80; index++) bytes[end + index] = text.charCodeAt(index);
    }
    this.end += index === text.length ? index : bytes.write(text, end);
  }

  appendChunk(chunk: Uint8Array): void {
    this.reserve(chunk.length);
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** Keeps a copy of a span that is about to be reused. */
  assign(source: Span): void {
    this.clear();
    this.append(source, source.start, source.end);
  }

  clear(): void {
    this.start = 0;
    this.end = 0;
  }

  /** Moves the content to the front of the buffer. */
  compact(): void {
    if (this.start === 0) return;
    this.bytes.copyWithin(0, this.start, this.end);
    this.end -= this.start;
    this.start = 0;
  }

  compare(other: Span): number {
    return compareBytes(this.view, this.start, this.length, other.view, other.start, other.length);
  }

  content(): Buffer {
    return this.bytes.subarray(this.start, this.end);
  }

  toString(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }
}

/** Returns the end of the copy. Up to seven bytes after it are overwritten. */
export function copyBytes(source: Span, start: number, end: number, target: Span, at: number): number {
  const length = end - start;
  if (length > 2 * NATIVE_CALL_BYTES) {
    target.bytes.set(new Uint8Array(source.bytes.buffer, start, length), at);
    return at + length;
  }
  const from = source.view;
  const to = target.view;
  for (let offset = 0; offset < length; offset += 8) {
    to.setInt32(at + offset, from.getInt32(start + offset, true), true);
    to.setInt32(at + offset + 4, from.getInt32(start + offset + 4, true), true);
  }
  return at + length;
}

/** The length of the prefix that two ranges share, at most `limit`. */
export function sharedLength(a: DataView, aStart: number, b: DataView, bStart: number, limit: number): number {
  for (let offset = 0; offset < limit; offset += 4) {
    const difference = a.getInt32(aStart + offset) ^ b.getInt32(bStart + offset);
    if (difference !== 0) return Math.min(limit, offset + (Math.clz32(difference) >> 3));
  }
  return limit;
}

/** Orders as unsigned bytes, a prefix first. */
export function compareBytes(
  a: DataView,
  aStart: number,
  aLength: number,
  b: DataView,
  bStart: number,
  bLength: number,
): number {
  const limit = Math.min(aLength, bLength);
  const shared = sharedLength(a, aStart, b, bStart, limit);
  return shared === limit ? aLength - bLength : a.getUint8(aStart + shared) - b.getUint8(bStart + shared);
}

/** The position of the first `byte` in the range, or `end`. Tests four bytes at a time. */
export function findByte(span: Span, byte: number, start: number, end: number): number {
  const view = span.view;
  const pattern = Math.imul(byte, 0x01010101);
  const nearEnd = Math.min(end, start + NATIVE_CALL_BYTES);
  let at = start;
  for (; at < nearEnd; at += 4) {
    const word = view.getInt32(at, true) ^ pattern;
    const hits = (word - 0x01010101) & ~word & 0x80808080;
    if (hits !== 0) return Math.min(end, at + ((31 - Math.clz32(hits & -hits)) >> 3));
  }
  return at >= end ? end : findFarByte(span.bytes, byte, at, end);
}

function findFarByte(bytes: Buffer, byte: number, start: number, end: number): number {
  // A sentinel keeps the native search within the range.
  const saved = bytes[end];
  bytes[end] = byte;
  const found = bytes.indexOf(byte, start);
  bytes[end] = saved;
  return found;
}
