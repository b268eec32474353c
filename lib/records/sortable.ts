// Numbers written so that byte order, the only order that a shuffle knows, is the order wanted.
import { Span } from '../bytes/span.ts';

/** Rising order for whole numbers: a letter gives the count of digits, so `a9` < `b10`. */
export function risingKey(wholeNumber: number): string {
  const digits = String(wholeNumber);
  return String.fromCharCode(0x60 + digits.length) + digits;
}

/** In byte order. */
const DIGITS = Buffer.from('-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz');
const bits = new DataView(new ArrayBuffer(8));
const key = new Span(11);
key.end = 11;

/**
 * Falling order for any finite number: the bits of the double, inverted unless it is negative, six to a character.
 * The span is reused.
 */
export function fallingKey(value: number): Span {
  bits.setFloat64(0, value + 0); // Adding 0 turns -0 into 0.
  const high = bits.getInt32(0) ^ (value >= 0 ? 0x7fffffff : 0);
  const low = bits.getInt32(4) ^ (value >= 0 ? -1 : 0);
  for (let place = 0; place < 5; place++) {
    key.bytes[place] = DIGITS[(high >>> (26 - 6 * place)) & 63];
    key.bytes[6 + place] = DIGITS[(low >>> (24 - 6 * place)) & 63];
  }
  key.bytes[5] = DIGITS[((high & 3) << 2) | (low >>> 30)];
  return key;
}
