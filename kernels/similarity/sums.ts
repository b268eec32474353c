// A long sum is kept with what its additions have rounded away, so that it is as good as a short one.

/** What is lost when `a + b` is rounded to a double. */
export function roundingError(a: f64, b: f64): f64 {
  const sum = a + b;
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/**
 * Rounds a number above 0 to 13 digits, which drops the noise of the last bits. Cosines that are equal on paper then
 * tie, and that of two identical documents is 1.
 */
export function withoutNoise(value: f64): f64 {
  let scale: f64 = 1e13;
  while (value * scale < 1e12) scale *= 10;
  return nearest(value * scale) / scale;
}
