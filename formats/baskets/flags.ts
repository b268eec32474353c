// How a cell says whether a basket has an item. The readers of matrices and of ARFF share it.

/** Each way of writing true and false, in lower case. */
const SPELLINGS = [
  ['1', '0'],
  ['true', 'false'],
  ['yes', 'no'],
  ['t', 'f'],
  ['y', 'n'],
  ['x', '-'],
  ['✓', '✗'],
  ['wahr', 'falsch'],
  ['vrai', 'faux'],
];
const MISSING = ['', '?', 'na', 'nan', 'n/a', 'null', 'none', '<na>'];
const MEANINGS = new Map<string, Meaning>([
  ...SPELLINGS.flatMap(([yes, no]): [string, Meaning][] => [
    [yes, 'true'],
    [no, 'false'],
  ]),
  ...MISSING.map((cell): [string, Meaning] => [cell, 'false']),
]);

/** A `quantity` is any other number above 0, and a `return` one below. */
export type Meaning = 'true' | 'false' | 'quantity' | 'return' | 'other';

export function meaningOf(cell: string): Meaning {
  const known = MEANINGS.get(cell.toLowerCase());
  if (known) return known;
  if (cell.length > 40 || !/^[-+]?(\d+([.,]\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(cell)) return 'other';
  const value = Number(cell.replace(',', '.'));
  return value === 0 ? 'false' : value === 1 ? 'true' : value > 0 ? 'quantity' : 'return';
}

export function isFlag(cell: string): boolean {
  const meaning = meaningOf(cell);
  return meaning === 'true' || meaning === 'false';
}
