// Most terms have only a few bytes of postings, for which a loop here is quicker than a string and two native calls.
import { NATIVE_CALL_BYTES, type Span } from './span.ts';

const PAD = 0x3d;
const DIGITS = /* @__PURE__ */ Buffer.from('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const VALUES = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) => DIGITS.indexOf(byte) & 63);

export function appendAsBase64(target: Span, { bytes, start, end }: Span): void {
  target.reserve(4 * Math.ceil((end - start) / 3));
  const text = target.bytes;
  if (end - start > NATIVE_CALL_BYTES) {
    target.end += text.write(bytes.toString('base64', start, end), target.end, 'latin1');
    return;
  }
  for (let at = start; at < end; at += 3) {
    const bits = (bytes[at] << 16) | (at + 1 < end ? bytes[at + 1] << 8 : 0) | (at + 2 < end ? bytes[at + 2] : 0);
    text[target.end++] = DIGITS[bits >> 18];
    text[target.end++] = DIGITS[(bits >> 12) & 63];
    text[target.end++] = at + 1 < end ? DIGITS[(bits >> 6) & 63] : PAD;
    text[target.end++] = at + 2 < end ? DIGITS[bits & 63] : PAD;
  }
}

/** The text must be padded base64. */
export function appendFromBase64(target: Span, { bytes: text, start, end }: Span): void {
  target.reserve(end - start);
  const { bytes } = target;
  if (end - start > NATIVE_CALL_BYTES) {
    target.end += bytes.write(text.toString('latin1', start, end), target.end, 'base64');
    return;
  }
  for (let at = start; at + 4 <= end; at += 4) {
    const bits =
      (VALUES[text[at]] << 18) | (VALUES[text[at + 1]] << 12) | (VALUES[text[at + 2]] << 6) | VALUES[text[at + 3]];
    bytes[target.end++] = bits >> 16;
    if (text[at + 2] !== PAD) bytes[target.end++] = bits >> 8;
    if (text[at + 3] !== PAD) bytes[target.end++] = bits;
  }
}
