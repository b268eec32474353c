// The lines that rules-reducer joins. Sorted by their first two fields, an itemset comes before the rules that need
// its count:
//   itemset TAB 0 TAB count
//   one side TAB 1 TAB count of the rule TAB other side TAB count of the other side, or 0 if that is not yet known
import { Span } from '../../lib/bytes/span.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import type { ItemsetVisitor, Speller } from './families.ts';
import type { FrequentItems } from './frequent-items.ts';

export const ITEMSET = 0;
export const RULE = 1;

/** Writes an itemset, and each way to cut it into a rule, keyed by the antecedent. */
export class CandidateWriter implements ItemsetVisitor {
  private readonly right: number[] = [];
  private readonly antecedent = new Span();
  private readonly consequent = new Span();

  constructor(
    private readonly out: RecordWriter,
    private readonly frequent: FrequentItems,
    private readonly maxConsequent: number,
  ) {}

  visit(itemset: Speller, count: number): void {
    this.out.field(itemset.text).count(ITEMSET).number(count).endLine();
    this.moveRight(itemset, 0, count);
  }

  private moveRight(itemset: Speller, from: number, count: number): void {
    const { right } = this;
    if (right.length >= Math.min(this.maxConsequent, itemset.length - 1)) return;
    for (let index = from; index < itemset.length; index++) {
      right.push(index);
      this.write(itemset, count);
      this.moveRight(itemset, index + 1, count);
      right.pop();
    }
  }

  private write({ items, length }: Speller, count: number): void {
    const { right, antecedent, consequent, frequent } = this;
    antecedent.clear();
    consequent.clear();
    for (let index = 0, moved = 0; index < length; index++) {
      const isRight = moved < right.length && right[moved] === index;
      if (isRight) moved++;
      frequent.appendLabel(isRight ? consequent : antecedent, items[index]);
    }
    this.out
      .range(antecedent, 0, antecedent.end - 1)
      .count(RULE)
      .number(count)
      .range(consequent, 0, consequent.end - 1)
      .number(right.length === 1 ? frequent.counts[items[right[0]]] : 0)
      .endLine();
  }
}
