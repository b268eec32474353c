import { NUMBER, type SortedLine } from './sorted-output.ts';

const SHOWN_LINES = 3;

export interface Comparison {
  /** The first lines that only one side has, and how many there are in all. */
  removed: string[];
  added: string[];
  differingCount: number;
  /** The first pair of lines that differ only by rounding. */
  rounding?: [expected: string, found: string];
}

export function compareOutputs(
  expected: Iterator<SortedLine, undefined>,
  found: Iterator<SortedLine, undefined>,
): Comparison {
  const comparison: Comparison = { removed: [], added: [], differingCount: 0 };
  const note = (side: string[], { text }: SortedLine) => {
    comparison.differingCount++;
    if (side.length < SHOWN_LINES) side.push(decoded(text));
  };
  for (let a = expected.next().value, b = found.next().value; a || b; ) {
    if (a && b && (a.text === b.text || differsByRounding(a.text, b.text))) {
      if (a.text !== b.text) comparison.rounding ??= [decoded(a.text), decoded(b.text)];
      a = expected.next().value;
      b = found.next().value;
    } else if (a && (!b || a.order < b.order)) {
      note(comparison.removed, a);
      a = expected.next().value;
    } else if (b) {
      note(comparison.added, b);
      b = found.next().value;
    }
  }
  return comparison;
}

function decoded(latin1: string): string {
  return Buffer.from(latin1, 'latin1').toString();
}

export function differsByRounding(a: string, b: string): boolean {
  if (a.replace(NUMBER, '0') !== b.replace(NUMBER, '0')) return false;
  const [ours, theirs] = [a, b].map((line) => line.match(NUMBER) ?? []);
  return ours.every((number, index) => number === theirs[index] || isNearly(number, theirs[index]));
}

/** Whole numbers must be equal. Others may differ as sums of doubles do, or by 1 in the last of 6 or more digits. */
function isNearly(a: string, b: string): boolean {
  const [x, y] = [Number(a), Number(b)];
  const gap = Math.abs(x - y);
  const size = Math.max(Math.abs(x), Math.abs(y));
  if (gap === 0 || !/[.eE]/.test(a + b)) return false;
  const unit = Math.min(lastPlaceOf(a), lastPlaceOf(b));
  // A whole number that is written as 3.0 is exact too.
  if (Number.isSafeInteger(x) && Number.isSafeInteger(y) && !/[eE]/.test(a + b)) return false;
  const isLastDigit = gap < 1.5 * unit && size >= 1e5 * unit;
  const isLongFraction = size >= 1e12 * unit && gap <= 1e-9 * size;
  return isLastDigit || isLongFraction || size < 1e-9;
}

function lastPlaceOf(number: string): number {
  const [, decimals = '', exponent = 0] = /(?:\.(\d+))?(?:[eE](.+))?$/.exec(number) as RegExpExecArray;
  return 10 ** (Number(exponent) - decimals.length);
}
