// The bytes of JSON strings, copied without making JavaScript strings of them.
import type { Span } from '../../../lib/bytes/span.ts';

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;

const ESCAPES = Array.from({ length: BACKSLASH + 1 }, (_, byte) =>
  JSON.stringify(String.fromCharCode(byte)).slice(1, -1),
);

/** Copies up to the first quote, backslash or control character, and returns its place or `end`. `out` must have room. */
export function copyPlainRun(from: DataView, start: number, end: number, out: Span): number {
  const to = out.view;
  const shift = out.end - start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const word = from.getInt32(at, true);
    // Flipping one bit puts the quote right above the control characters.
    const controlsAndQuotes = ((word ^ 0x02020202) - 0x21212121) | 0;
    const backslashes = ((word ^ 0x5c5c5c5c) - 0x01010101) | 0;
    if (((controlsAndQuotes | backslashes) & ~word & 0x80808080) !== 0) break;
    to.setInt32(at + shift, word, true);
  }
  for (; at < end; at++) {
    const byte = from.getUint8(at);
    if (byte < 0x20 || byte === QUOTE || byte === BACKSLASH) break;
    to.setUint8(at + shift, byte);
  }
  out.end = at + shift;
  return at;
}

export function appendByte(out: Span, byte: number): void {
  out.reserve(1);
  out.bytes[out.end++] = byte;
}

export function appendQuoted(out: Span, from: DataView, start: number, end: number): void {
  appendByte(out, QUOTE);
  for (let at = start; at < end; ) {
    out.reserve(end - at);
    at = copyPlainRun(from, at, end, out);
    if (at < end) out.appendText(ESCAPES[from.getUint8(at++)]);
  }
  appendByte(out, QUOTE);
}
