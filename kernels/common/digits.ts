// Whole numbers to and from text, eight digits at a time in one 64-bit word.
import { between } from './vectors';

export const EIGHT_ZEROS: u64 = 0x3030303030303030;
export const HUNDRED_MILLION: u64 = 100_000_000;

/** A number below 10^8 as one digit's value in each byte, the first digit lowest. */
export function eightDigits(value: u32): u64 {
  const fours = u64(value / 10_000) | (u64(value % 10_000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

function writeBelowHundredMillion(at: usize, value: u32): usize {
  const digits = eightDigits(value);
  const leadingZeroBits = ctz(digits | (u64(1) << 56)) & 56;
  store<u64>(at, (digits | EIGHT_ZEROS) >> leadingZeroBits);
  return at + 8 - usize(leadingZeroBits >> 3);
}

function writeLarge(start: usize, value: u64): usize {
  const at = writeWhole(start, value / HUNDRED_MILLION);
  store<u64>(at, eightDigits(u32(value % HUNDRED_MILLION)) | EIGHT_ZEROS);
  return at + 8;
}

/** Returns where the number ends. */
export function writeWhole(at: usize, value: u64): usize {
  return value < HUNDRED_MILLION ? writeBelowHundredMillion(at, u32(value)) : writeLarge(at, value);
}

/** The same for a number that seldom has a second digit. */
export function writeSmall(at: usize, value: u32): usize {
  if (value > 9) return writeWhole(at, value);
  store<u8>(at, 0x30 + value);
  return at + 1;
}

/** Which of the 16 bytes at `at` are not digits. The bits above them are set. */
export function nonDigits(at: usize): u32 {
  return ~i8x16.bitmask(between(0x30, 0x39, v128.load(at)));
}

function readUpToEight(at: usize, count: u32): u64 {
  const digits = (load<u64>(at) & 0x0f0f0f0f0f0f0f0f) << u64(64 - 8 * count);
  const twos = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((twos * 6553601) >> 16) & 0x0000ffff0000ffff;
  return (fours * 42949672960001) >> 32;
}

/** The value of 1 to 16 digits. */
export function readWhole(at: usize, count: u32): u64 {
  if (count <= 8) return readUpToEight(at, count);
  return readUpToEight(at, count - 8) * HUNDRED_MILLION + readUpToEight(at + count - 8, 8);
}
