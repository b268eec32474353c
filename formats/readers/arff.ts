// Weka's ARFF, dense or sparse. Each instance is a basket.
import { excerpt, InputError } from '../../lib/errors.ts';
import { plural } from '../../lib/units.ts';
import { isFlag, meaningOf } from '../baskets/flags.ts';
import type { ReaderInput } from '../input/format.ts';
import { listNames } from '../tables/table.ts';
import { type Attribute, nameBinaryItems, readAttribute } from './baskets/arff-header.ts';
import { unquoted, wordsOf } from './baskets/arff-values.ts';
import { BadLine, basketRows, NameBudget } from './baskets/rows.ts';

class Instances {
  readonly leftOut: Attribute[];
  /** Numbers are items only where little else could be: in a matrix of 0 and 1, perhaps with a class. */
  private readonly readsNumbers: boolean;
  /** The attributes whose first value, which a sparse instance leaves out, is an item. */
  private readonly implied: number[];

  constructor(private readonly attributes: Attribute[]) {
    const nominal = attributes.filter(({ kind }) => kind === 'nominal');
    this.readsNumbers = attributes.filter(({ kind }) => kind === 'numeric').length > 2 * nominal.length;
    nameBinaryItems(attributes);
    this.leftOut = attributes.filter(({ kind }) => kind === 'other' || (kind === 'numeric' && !this.readsNumbers));
    this.implied = attributes.flatMap(({ cells }, index) => (cells.values().next().value ? index : []));
    if (this.leftOut.length === attributes.length)
      throw new BadLine('no attribute is nominal, so there are no items. To mine texts, save them as CSV.');
  }

  cellsOf(line: string): string[] {
    const words = wordsOf(line);
    const isWeighted = words.length > 3 && words.at(-3) === '{' && words.at(-1) === '}';
    if (isWeighted && Number(words.splice(-3)[1]) !== 1)
      throw new BadLine('the instance has a weight, and a basket counts once. Remove the weights.');
    return (words[0] === '{' ? this.sparse(words, line) : this.dense(words, line)).filter(Boolean);
  }

  private dense(words: string[], line: string): string[] {
    const { attributes } = this;
    if (words.length === attributes.length) return words.map((word, index) => this.cellOf(attributes[index], word));
    const problem = `has ${plural(words.length, 'value')} for ${plural(attributes.length, 'attribute')}`;
    throw new BadLine(`${excerpt(line)} ${problem}. Write ? for a missing value, and quote one with spaces.`);
  }

  private sparse(words: string[], line: string): string[] {
    const { attributes } = this;
    const bad = () => new BadLine(`${excerpt(line)} is not {index value, …} with indexes of attributes from 0.`);
    if (words.length % 2 !== 0 || words.at(-1) !== '}') throw bad();
    const given = new Map<number, string>();
    for (let at = 1; at < words.length - 1; at += 2) {
      if (!/^\d+$/.test(words[at]) || Number(words[at]) >= attributes.length) throw bad();
      given.set(Number(words[at]), words[at + 1]);
    }
    // Of attributes such as {t}, Weka lists the missing ones, and people list the present ones.
    const singles = [...given].filter(([index]) => attributes[index].cells.size === 1);
    const listsMissing = singles.length > 0 && singles.every(([, word]) => word === '?');
    const implied = this.implied.filter((at) => !given.has(at) && (listsMissing || attributes[at].cells.size > 1));
    return [
      ...Array.from(given, ([index, word]) => this.cellOf(attributes[index], word)),
      ...implied.map((index) => attributes[index].cells.values().next().value as string),
    ];
  }

  private cellOf({ name, kind, cells, cell }: Attribute, word: string): string {
    if (word === '?' || kind === 'other' || (kind === 'numeric' && !this.readsNumbers)) return '';
    const value = unquoted(word);
    if (kind === 'numeric' && isFlag(value)) return meaningOf(value) === 'true' ? cell : '';
    const found = cells.get(value);
    if (found !== undefined) return found;
    throw new BadLine(
      kind === 'numeric'
        ? `${excerpt(name)} is ${excerpt(value)}, and a number other than 0 or 1 is no item. Make it nominal first, as Weka's Discretize and NumericToBinary do.`
        : `${excerpt(value)} is not among the values of ${excerpt(name)}. Correct it, or add it to the @attribute line.`,
    );
  }
}

export default async function* readArff({ path, chunks, listener }: ReaderInput): AsyncGenerator<Buffer> {
  const attributes: Attribute[] = [];
  const budget = new NameBudget();
  let instances: Instances | undefined;
  yield* basketRows(path, chunks, (line) => {
    if (line[0] === '%') return undefined;
    if (instances) return instances.cellsOf(line);
    if (/^@attribute\s/i.test(line)) attributes.push(readAttribute(line, budget));
    else if (/^@data\b/i.test(line)) instances = new Instances(attributes);
    // KEEL adds the last two.
    else if (!/^@(relation|inputs?|outputs?)\b/i.test(line))
      throw new BadLine(`${excerpt(line)} is not @relation, @attribute or @data. Correct it, or start it with %.`);
    return undefined;
  });
  if (!instances) throw new InputError(`${path} ends before its @data line. Is it cut short?`);
  const leftOut = instances.leftOut.map(({ name }) => name);
  if (leftOut.length > 0)
    listener.warn(`${path}: left out ${listNames(leftOut)}, since only nominal attributes are items`);
}
