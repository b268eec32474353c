// Numbers written so that byte order, the only order that a shuffle knows, is the order wanted.

/** Rising order for whole numbers: a letter gives the count of digits, so `a9` < `b10`. */
export function risingKey(wholeNumber: number): string {
  const digits = String(wholeNumber);
  return String.fromCharCode(0x60 + digits.length) + digits;
}

const scratch = Buffer.alloc(8);

/** Falling order for any finite number: the bits of the double in hexadecimal, inverted unless it is negative. */
export function fallingKey(value: number): string {
  scratch.writeDoubleBE(value + 0); // Adding 0 turns -0 into 0.
  if (value >= 0) {
    for (let index = 0; index < 8; index++) scratch[index] ^= index === 0 ? 0x7f : 0xff;
  }
  return scratch.toString('hex');
}
