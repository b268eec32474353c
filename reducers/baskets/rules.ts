import { ITEMSET, RULE } from '../../algorithms/mining/candidates.ts';
import { CountKeys } from '../../algorithms/mining/count-key.ts';
import { readBasketCount } from '../../algorithms/mining/frequent-items.ts';
import { tooManyRules } from '../../algorithms/mining/limit.ts';
import { itemsOption, strengthOptions } from '../../algorithms/mining/options.ts';
import { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import type { Fraction } from '../../lib/fraction.ts';
import { choice, integer, withDefault } from '../../lib/options.ts';
import { fallingKey } from '../../lib/records/number-text.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Joins rules with the count of one of their sides, and keeps the strong ones.',
  reads: "candidates-reducer's lines, sorted by their first two fields",
  writes: 'all TAB rank TAB antecedent TAB consequent TAB count TAB support TAB confidence TAB lift',
  options: {
    ...itemsOption,
    ...strengthOptions,
    limit: integer(1, 'Stop if there are more than N rules'),
    join: withDefault(
      'only',
      choice(['only', 'first', 'second'], 'Consequents of several items take two joins; the first keys rules by them'),
    ),
  },

  reduce({ out }, { items, join, limit = Infinity, 'min-confidence': minConfidence, 'min-lift': minLift }) {
    const basketCount = readBasketCount(items);
    const keys = new CountKeys(basketCount);
    const [oneGroup, rank, other] = [Span.of('all'), new Span(), new Span()];
    const hasLift = liftTest(basketCount, minLift);

    function write(antecedent: Span, consequent: Span, count: number, leftCount: number, rightCount: number): void {
      if (!hasLift(count, leftCount, rightCount)) return;
      if (out.linesWritten >= limit) throw new InputError(tooManyRules(limit));
      const countKey = keys.of(count);
      rank.assign(fallingKey(count / leftCount));
      rank.append(countKey, 0, countKey.end);
      out.field(oneGroup).field(rank).field(antecedent).field(consequent).number(count);
      out.number(count / basketCount).number(count / leftCount);
      out.number((count * basketCount) / (leftCount * rightCount)).endLine();
    }

    return (values) => {
      const { key } = values;
      values.next();
      if (values.number() !== ITEMSET) throw values.error("the itemset's own count does not come first");
      const keyCount = values.number();
      if (join === 'first') out.field(key).count(ITEMSET).number(keyCount).endLine();
      let least = join === 'second' ? 0 : undefined;
      while (values.next()) {
        values.field();
        const count = values.number();
        least ??= minConfidence.ceilOf(keyCount);
        if (count < least) continue;
        other.show(values.field());
        const otherCount = values.number();
        if (join === 'first') out.field(other).count(RULE).number(count).field(key).number(keyCount).endLine();
        else if (join === 'second') write(other, key, count, otherCount, keyCount);
        else write(key, other, count, keyCount, otherCount);
      }
    };
  },
});

/** Doubles decide, unless the lift is so near the limit that their rounding could. */
function liftTest(basketCount: number, least?: Fraction): (count: number, left: number, right: number) => boolean {
  if (!least) return () => true;
  const roughly = least.toNumber();
  return (count, left, right) => {
    const lift = (count * basketCount) / (left * right);
    if (Math.abs(lift - roughly) > 1e-9 * lift) return lift > roughly;
    return BigInt(count) * BigInt(basketCount) * least.denominator >= least.numerator * BigInt(left) * BigInt(right);
  };
}
