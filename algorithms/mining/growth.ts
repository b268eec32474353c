// FP-growth: an itemset grows by one item at a time, within the baskets that hold it.
//
// An item that is in all of those baskets is a perfect extension: it changes no count, so it needs no search. Closed
// and maximal itemsets are recognised from whole baskets, not by comparing results, so none has to be remembered.
import type { Reporter } from '../../lib/task/reporter.ts';
import { type Baskets, basketsWith, NO_BASKETS, Tally } from './baskets.ts';
import { FpTrees } from './fp-trees.ts';
import type { FrequentItems } from './frequent-items.ts';

export type Kind = 'all' | 'closed' | 'maximal';

export interface FamilySink {
  /** Itemsets with a lower count are of no use. It may rise. */
  readonly floor: number;
  /** The itemsets that have all `required` items and any of the `optional` ones. They have the same count. */
  add(required: number[], optional: number[], count: number): void;
}

/** The ways to grow one itemset. */
interface Choice {
  baskets: Baskets;
  /** The frequent items of those baskets, rising. */
  kept: number[];
  /** Those of them to try, with their counts. */
  items: number[];
  counts: number[];
  /** For maximal itemsets: the items of one frequent superset. Any other maximal itemset has an item outside it. */
  covered?: Set<number>;
}

export class Miner {
  private readonly trees: FpTrees;
  private readonly tally: Tally;
  private readonly required: number[] = [];
  private readonly optional: number[] = [];
  /** Items whose maximal itemsets have all been found. */
  private readonly isSpent: Uint8Array;
  private sink: FamilySink = { floor: 0, add() {} };

  constructor(
    private readonly items: FrequentItems,
    private readonly kind: Kind,
    private readonly maxLength: number,
    memoryBytes: number,
    private readonly reporter: Reporter,
  ) {
    this.trees = new FpTrees(items.size, memoryBytes, kind !== 'all');
    this.tally = new Tally(items.size);
    this.isSpent = new Uint8Array(items.size);
  }

  /** Finds the itemsets whose rarest item is one of `own`. */
  mine(baskets: Baskets, own: number[], sink: FamilySink): void {
    this.sink = sink;
    const kept = Array.from({ length: this.items.size }, (_, item) => item);
    this.tryItems({ baskets, kept, items: own, counts: own.map((item) => this.items.counts[item]) }, 0, own.length);
  }

  /** Where a tree for all of these items does not fit, it takes half of them at a time. */
  private tryItems(choice: Choice, from: number, to: number): void {
    const { trees, kind } = this;
    const { baskets, kept, items } = choice;
    if (from === to) return;
    if (kind === 'all' && (this.required.length + 1 === this.maxLength || items[to - 1] === kept[0])) {
      for (let index = from; index < to; index++) this.tryItem(choice, index, NO_BASKETS);
      return;
    }
    const treeStart = trees.end;
    const wanted = to - from === items.length ? items : items.slice(from, to);
    const heads = trees.build(baskets, kept, wanted, kind === 'closed' ? items[to - 1] + 1 : this.items.size);
    if (heads) {
      for (let index = from; index < to; index++) this.tryItem(choice, index, trees.basketsAt(heads[index - from]));
      trees.end = treeStart;
    } else if (to - from > 1) {
      this.tryItems(choice, from, (from + to) >> 1);
      this.tryItems(choice, (from + to) >> 1, to);
    } else {
      const item = items[from];
      const others = kept.filter((other) => (kind === 'all' ? other < item : other !== item));
      this.tryItem(choice, from, basketsWith(baskets, item, others));
    }
  }

  private tryItem(choice: Choice, index: number, baskets: Baskets): void {
    const { required, optional } = this;
    const item = choice.items[index];
    const count = choice.counts[index];
    if (count < this.sink.floor || choice.covered?.has(item)) return;
    const requiredCount = required.length;
    const optionalCount = optional.length;
    this.reporter.alive();
    required.push(item);
    if (this.kind !== 'maximal') this.grow(baskets, count, item);
    else {
      const superset = this.growMaximal(baskets, count);
      if (requiredCount > 0) {
        choice.covered ??= superset;
        this.isSpent[item] = 1;
      }
    }
    while (required.length > requiredCount) required.pop();
    while (optional.length > optionalCount) optional.pop();
  }

  /** Only items more frequent than the `last` one may join, so that each itemset is reached once. */
  private grow(baskets: Baskets, count: number, last: number): void {
    const { tally, required, optional, sink } = this;
    const isClosed = this.kind === 'closed';
    tally.count(baskets, Math.max(this.items.minCount, sink.floor));
    const choice: Choice = { baskets, kept: [], items: [], counts: [] };
    for (let index = 0; index < tally.size; index++) {
      const item = tally.items[index];
      if (tally.counts[item] === count) {
        // The closed itemset holds that rarer item too, and is reached from there.
        if (item > last) return;
        (isClosed ? required : optional).push(item);
      } else this.offer(choice, item, item < last);
    }
    if (required.length <= this.maxLength) sink.add(required, optional, count);
    if (required.length < this.maxLength) this.tryItems(choice, 0, choice.items.length);
  }

  /** Returns the items of some frequent superset. */
  private growMaximal(baskets: Baskets, count: number): Set<number> {
    const { tally, required, isSpent } = this;
    tally.count(baskets, this.items.minCount);
    const choice: Choice = { baskets, kept: [], items: [], counts: [] };
    for (let index = 0; index < tally.size; index++) {
      const item = tally.items[index];
      const mayJoin = item < required[0] && !isSpent[item];
      if (tally.counts[item] < count) this.offer(choice, item, mayJoin);
      else if (mayJoin) required.push(item);
      else return new Set(required);
    }
    if (choice.kept.length === 0 && required.length <= this.maxLength) this.sink.add(required, [], count);
    // Rare items first: their searches are short, and they are then out of the way of the long ones.
    choice.items.sort((a, b) => tally.counts[a] - tally.counts[b]);
    choice.counts.sort((a, b) => a - b);
    this.tryItems(choice, 0, choice.items.length);
    for (const item of choice.items) isSpent[item] = 0;
    return choice.covered ?? new Set(required);
  }

  private offer(choice: Choice, item: number, mayJoin: boolean): void {
    choice.kept.push(item);
    if (!mayJoin) return;
    choice.items.push(item);
    choice.counts.push(this.tally.counts[item]);
  }
}
