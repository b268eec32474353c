// Which items the attributes of an ARFF file stand for.
import { excerpt } from '../../../lib/errors.ts';
import { isFlag, meaningOf } from '../../baskets/flags.ts';
import { unquoted, wordsOf } from './arff-values.ts';
import { BadLine, type NameBudget } from './rows.ts';

export interface Attribute {
  name: string;
  kind: 'nominal' | 'numeric' | 'other';
  /** For each nominal value, in their order, its item as a cell. It is empty for a value that means absent. */
  cells: Map<string, string>;
  /** The attribute itself as an item. */
  cell: string;
}

const NO_VALUES = new Map<string, string>();

export function readAttribute(line: string, budget: NameBudget): Attribute {
  const [, given = '', type = '', ...values] = wordsOf(line);
  const name = unquoted(given);
  const cell = budget.cellOf(name);
  if (/^(numeric|real|integer)\b/i.test(type)) return { name, kind: 'numeric', cells: NO_VALUES, cell };
  if (/^(string|date)$/i.test(type)) return { name, kind: 'other', cells: NO_VALUES, cell };
  if (type !== '{' || values.pop() !== '}') {
    const remedy = 'Give it a name and {its, values}, or the type numeric, string or date.';
    throw new BadLine(`${excerpt(line)} is not an attribute that can be read. ${remedy}`);
  }
  const cells = new Map(values.map(unquoted).map((value) => [value, budget.cellOf(`${name}=${value}`)]));
  return { name, kind: 'nominal', cells, cell };
}

function isBinary({ cells }: Attribute): boolean {
  const values = [...cells.keys()];
  return (
    values.length <= 2 && values.every(isFlag) && values.filter((value) => meaningOf(value) === 'true').length === 1
  );
}

/**
 * Where yes-or-no attributes prevail, the file is one of baskets, and each is an item when it is true. Elsewhere
 * `play=no` is as much a fact as `outlook=sunny`.
 */
export function nameBinaryItems(attributes: Attribute[]): void {
  const binary = attributes.filter(isBinary);
  for (const { cells, cell } of 2 * binary.length >= attributes.length ? binary : []) {
    for (const value of cells.keys()) cells.set(value, meaningOf(value) === 'true' ? cell : '');
  }
}
