// What the miner reads, wherever it is kept: on disk, in a tree, or as a view of other baskets.

export interface BasketVisitor {
  /** `items` holds ranks, falling, and is reused. `weight` counts equal baskets. Returning false ends the visit. */
  visit(items: Int32Array, length: number, weight: number): boolean;
}

export interface Baskets {
  each(visitor: BasketVisitor): void;
}

export const NO_BASKETS: Baskets = { each() {} };

export function sortRising(items: Int32Array, length: number): void {
  if (length > 48) {
    items.subarray(0, length).sort();
    return;
  }
  for (let index = 1; index < length; index++) {
    const item = items[index];
    let hole = index;
    for (; hole > 0 && items[hole - 1] > item; hole--) items[hole] = items[hole - 1];
    items[hole] = item;
  }
}

/** The baskets that hold `item`, with only their `kept` items. It takes no memory for them, but reads all of `source`. */
export function basketsWith(source: Baskets, item: number, kept: number[]): Baskets {
  const isKept = new Set(kept);
  const narrowed = new Int32Array(kept.length);
  return {
    each: (visitor) =>
      source.each({
        visit(items, length, weight) {
          if (!items.subarray(0, length).includes(item)) return true;
          let count = 0;
          for (let index = 0; index < length; index++) if (isKept.has(items[index])) narrowed[count++] = items[index];
          return visitor.visit(narrowed, count, weight);
        },
      }),
  };
}

/** Counts the items of some baskets. */
export class Tally implements BasketVisitor {
  /** The first `size` are the items that were seen, rising. */
  readonly items: Int32Array;
  size = 0;
  /** By rank. */
  readonly counts: Float64Array;

  constructor(itemCount: number) {
    this.items = new Int32Array(itemCount);
    this.counts = new Float64Array(itemCount);
  }

  /** Leaves out the items that are in fewer than `least` baskets. */
  count(baskets: Baskets, least: number): void {
    const { items, counts } = this;
    for (let index = 0; index < this.size; index++) counts[items[index]] = 0;
    this.size = 0;
    baskets.each(this);
    let kept = 0;
    for (let index = 0; index < this.size; index++) {
      if (counts[items[index]] >= least) items[kept++] = items[index];
      else counts[items[index]] = 0;
    }
    this.size = kept;
    sortRising(items, kept);
  }

  visit(basket: Int32Array, length: number, weight: number): boolean {
    const { items, counts } = this;
    for (let index = length - 1; index >= 0; index--) {
      const item = basket[index];
      if (counts[item] === 0) items[this.size++] = item;
      counts[item] += weight;
    }
    return true;
  }
}
