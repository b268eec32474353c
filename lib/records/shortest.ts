// The shortest decimal that reads back as a double: what `String(value)` gives, several times as fast.
//
// The value is multiplied by a power of ten, in twice a double's precision, so that it has 17 digits before the point. Every decimal
// within half a unit in the double's last place reads back as the value, and that reach is between 0.5 and 12.
// So the answer is the nearest multiple of 100 if that is within reach, else of 10, else the nearest whole number.

const POWERS_OF_TEN = Float64Array.from({ length: 34 }, (_, exponent) => Number(`1e${exponent}`));
/** Beyond 1e22 a power of ten is no double, and this is what it lacks. */
const POWER_ERRORS = POWERS_OF_TEN.map((power, exponent) => Number(10n ** BigInt(exponent) - BigInt(power)));
const DIGITS = 17;

/** Far above the rounding error of the sums below. A decision closer than this is left to `String`. */
const DOUBT = 1e-6;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

/** What rounding took from the product of two doubles, by Dekker's splitting into halves of 26 bits. */
function productError(a: number, b: number, product: number): number {
  const aScaled = a * 134217729;
  const bScaled = b * 134217729;
  const aHigh = aScaled - (aScaled - a);
  const bHigh = bScaled - (bScaled - b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** Writes the number and returns where it ends. It may overwrite up to 25 bytes. */
export function writeShortest(value: number, bytes: Buffer, at: number): number {
  const end = value >= 1e-15 && value < 1e7 ? writeByScaling(value, bytes, at) : -1;
  if (end >= 0) return end;
  const text = String(value);
  for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
  return at + text.length;
}

/** Returns -1 when in doubt. */
function writeByScaling(value: number, bytes: Buffer, at: number): number {
  double[0] = value;
  // The gap below a power of two is half the gap above it.
  if (halves[0] === 0) return -1;
  const binaryExponent = (halves[1] >> 20) - 1023;
  // 1233 / 4096 is log10(2), so this is the count of digits before the point, or one less.
  let point = ((binaryExponent * 1233) >> 12) + 1;
  if (value * POWERS_OF_TEN[DIGITS - point] >= 1e17) point++;
  const scale = POWERS_OF_TEN[DIGITS - point];
  const scaled = value * scale;
  halves[0] = 0;
  halves[1] = (binaryExponent + 1023 - 53) << 20;
  const reach = double[0] * scale;

  const high = Math.floor(scaled / 1e8);
  const low = scaled - high * 1e8 + productError(value, scale, scaled) + value * POWER_ERRORS[DIGITS - point];
  for (let unit = 100; unit >= 1; unit /= 10) {
    const rounded = Math.floor(low / unit + 0.5) * unit;
    const distance = Math.abs(rounded - low);
    if (Math.abs(distance - reach) < DOUBT || unit / 2 - distance < DOUBT) return -1;
    if (distance > reach) continue;
    const carries = rounded <= 0 || rounded >= 1e8 || high < 1e8 || high >= 1e9;
    if (carries) return -1;
    if (point > -6) return writeDigits(high | 0, rounded | 0, point, bytes, at);
    return writeExponent(1 - point, bytes, writeDigits(high | 0, rounded | 0, 1, bytes, at));
  }
  return -1;
}

/** Nine digits and eight, the last of which are not all zero, so some follow the point. */
function writeDigits(high: number, low: number, point: number, bytes: Buffer, at: number): number {
  const first = point > 0 ? at + 1 : at + 2 - point;
  for (let index = 8, left = high, right = low; index >= 0; index--) {
    const nextLeft = (left / 10) | 0;
    const nextRight = (right / 10) | 0;
    if (index > 0) bytes[first + 8 + index] = 0x30 + right - 10 * nextRight;
    bytes[first + index] = 0x30 + left - 10 * nextLeft;
    left = nextLeft;
    right = nextRight;
  }
  for (let index = 0; index < point; index++) bytes[at + index] = bytes[first + index];
  if (point <= 0) for (let index = at; index < first; index++) bytes[index] = 0x30;
  bytes[at + Math.max(1, point)] = 0x2e;
  let end = first + DIGITS;
  while (bytes[end - 1] === 0x30) end--;
  return end;
}

/** Writes `e-` and one or two digits. */
function writeExponent(size: number, bytes: Buffer, at: number): number {
  bytes[at] = 0x65;
  bytes[at + 1] = 0x2d;
  bytes[at + 2] = 0x31;
  bytes[at + (size < 10 ? 2 : 3)] = 0x30 + (size % 10);
  return at + (size < 10 ? 3 : 4);
}
