// Numbers written so that byte order, the only order that a shuffle knows, is the order wanted.
import { writeSmall } from './digits';

/** A letter for the count of digits, and then the digits. */
export function writeRisingKey(at: usize, value: u32): usize {
  const end = writeSmall(at + 1, value);
  store<u8>(at, 0x5f + end - at);
  return end;
}

/** A whole number above 0 that orders as the double does. */
export function rankOf(value: f64): u64 {
  const bits = reinterpret<u64>(value + 0); // Adding 0 turns -0 into 0.
  return bits ^ (u64(i64(bits) >> 63) | (u64(1) << 63));
}

/** Falling order for any finite number, in eleven characters from `0` on, leaving out the backslash. */
export function writeFallingKey(at: usize, value: f64): usize {
  const falling = ~rankOf(value);
  for (let place = 0; place < 11; place++) {
    const digit = 0x30 + (u32(falling >> u64(60 - 6 * place)) & 63);
    store<u8>(at + place, digit + u32(digit >= 0x5c));
  }
  return at + 11;
}
