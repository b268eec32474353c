// The shuffle compares only bytes, so any other order is written as bytes that sort in it.
import type { Span } from '../../lib/bytes/span.ts';
import type { FieldRanges } from './key-fields.ts';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;

const MISSING = 0;
const NEGATIVE = 1;
const PRESENT = 2;

function appendByte(target: Span, byte: number): void {
  target.reserve(1);
  target.bytes[target.end++] = byte;
}

/** Ends in two zeros, and a zero within is followed by a one, so that more can come after it. */
export function appendEnded(target: Span, { bytes, start, end }: Span): void {
  target.reserve(2 * (end - start) + 2);
  for (let at = start; at < end; at++) {
    target.bytes[target.end++] = bytes[at];
    if (bytes[at] === 0) target.bytes[target.end++] = 1;
  }
  target.bytes[target.end++] = 0;
  target.bytes[target.end++] = 0;
}

/** Reverses the order of what was appended from `start` on. */
export function invert({ bytes, end }: Span, start: number): void {
  for (let at = start; at < end; at++) bytes[at] ^= 0xff;
}

/** Returns false if a numeric range is not a plain number. */
export function appendFields(target: Span, ranges: FieldRanges, key: Span): boolean {
  let isPlain = true;
  ranges.open(key);
  for (const spec of ranges.specs) {
    const range = ranges.range(spec);
    const start = target.end;
    if (!range) appendByte(target, MISSING);
    else if (spec.isNumeric) isPlain = appendNumber(target, range) && isPlain;
    else {
      appendByte(target, PRESENT);
      appendEnded(target, range);
    }
    if (spec.isReversed) invert(target, start);
  }
  return isPlain;
}

/**
 * The sign, the count of whole digits, the digits, and the fraction. Where those tie, Hadoop compares the next byte of
 * each side, or the first if none is left: so 007 is less than 7, and text lies between 0 and 1.
 */
export function appendNumber(target: Span, number: Span): boolean {
  const { bytes, start, end } = number;
  const digitsEnd = (from: number) => {
    let at = from;
    while (at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at++;
    return at;
  };
  const hasMinus = start < end && bytes[start] === MINUS;
  let first = hasMinus ? start + 1 : start;
  while (first < end && bytes[first] === ZERO) first++;
  const wholeEnd = digitsEnd(first);
  const hasPoint = wholeEnd < end && bytes[wholeEnd] === POINT;
  const numberEnd = hasPoint ? digitsEnd(wholeEnd + 1) : wholeEnd;
  let significantEnd = numberEnd;
  while (significantEnd > wholeEnd && (bytes[significantEnd - 1] === ZERO || bytes[significantEnd - 1] === POINT))
    significantEnd--;
  const isZero = significantEnd === first;

  appendByte(target, hasMinus && !isZero ? NEGATIVE : PRESENT);
  const magnitudeStart = target.end;
  target.reserve(4);
  target.view.setUint32(target.end, wholeEnd - first);
  target.end += 4;
  target.append(number, first, significantEnd);
  appendByte(target, 0);
  const nextByte =
    !hasPoint && wholeEnd < end ? bytes[wholeEnd] : isZero || significantEnd > wholeEnd ? ZERO : bytes[start];
  // Java's bytes are signed.
  appendByte(target, nextByte ^ 0x80);
  if (hasMinus && !isZero) invert(target, magnitudeStart);
  return numberEnd === end;
}
