// Items are dealt out to groups by rank, and a group finds the itemsets whose rarest item is its own. Its share of the
// baskets travels as `groups:group TAB ranks TAB weight`, with the ranks falling and separated by commas.
import { Span, TAB } from '../../lib/bytes/span.ts';
import { Sums } from '../../lib/bytes/sums.ts';
import { Fields } from '../../lib/records/fields.ts';
import type { Values } from '../../lib/records/groups.ts';
import { writeWholeNumber } from '../../lib/records/number-text.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import { type Baskets, type BasketVisitor, sortRising } from './baskets.ts';

const COMMA = 0x2c;

/** With more frequent items than this, baskets seldom repeat, and looking for repeats costs more than it saves. */
const MOST_ITEMS_TO_COMBINE = 32;

export class Shares {
  private readonly basket: Int32Array;
  private length = 0;
  private readonly isInBasket: Uint8Array;
  private readonly isServed: Uint8Array;
  private readonly groupKeys: Span[];
  private readonly ranks = new Span();
  private readonly share = new Span();
  private readonly starts: Int32Array;
  private readonly sums: Sums | undefined;

  /** Without `isWhole`, a group gets no item that is rarer than all of its own in the basket. */
  constructor(
    private readonly out: RecordWriter,
    itemCount: number,
    private readonly groupCount: number,
    private readonly isWhole: boolean,
    memoryBytes: number,
  ) {
    this.basket = new Int32Array(itemCount);
    this.starts = new Int32Array(itemCount);
    this.isInBasket = new Uint8Array(itemCount);
    this.isServed = new Uint8Array(groupCount);
    // Keys that differ only in their last digits get different reducers from Hadoop's hash.
    this.groupKeys = Array.from({ length: groupCount }, (_, group) => Span.of(`${groupCount}:${group}\t`));
    const write = (share: Span, weight: number) => out.field(share).number(weight).endLine();
    this.sums = itemCount > MOST_ITEMS_TO_COMBINE ? undefined : new Sums(memoryBytes, write);
  }

  /** Ignores repeats, and the rank -1. */
  addItem(rank: number): void {
    if (rank < 0 || this.isInBasket[rank]) return;
    this.isInBasket[rank] = 1;
    this.basket[this.length++] = rank;
  }

  endBasket(): void {
    const { basket, length, ranks, starts, share, isServed, groupCount } = this;
    sortRising(basket, length);
    ranks.clear();
    ranks.reserve(11 * length);
    for (let index = length - 1; index >= 0; index--) {
      this.isInBasket[basket[index]] = 0;
      isServed[basket[index] % groupCount] = 0;
      starts[index] = ranks.end;
      ranks.end = writeWholeNumber(basket[index], ranks.bytes, ranks.end);
      ranks.bytes[ranks.end++] = COMMA;
    }
    for (let index = length - 1; index >= 0; index--) {
      const group = basket[index] % groupCount;
      if (isServed[group]) continue;
      isServed[group] = 1;
      share.assign(this.groupKeys[group]);
      share.append(ranks, this.isWhole ? 0 : starts[index], ranks.end - 1);
      if (this.sums) this.sums.add(share, 1);
      else this.out.field(share).count(1).endLine();
    }
    this.length = 0;
  }

  flush(): void {
    this.sums?.flush();
  }
}

/** One group's share, kept for reading again and again. */
export class StoredShare implements Baskets {
  private readonly spool: Spool;
  private readonly basket: Int32Array;
  private readonly record = new Fields();

  constructor(
    private readonly itemCount: number,
    memoryBytes: number,
    private readonly reporter: Reporter,
  ) {
    this.spool = new Spool(spoolBytes(memoryBytes));
    this.basket = new Int32Array(itemCount);
  }

  /** Returns the group's items. */
  load(values: Values): number[] {
    const [, groupCount, group] = (/^([1-9]\d*):(\d+)$/.exec(values.key.toString()) ?? []).map(Number);
    if (group === undefined) throw values.error('the key is no group');
    this.spool.clear();
    while (values.next()) this.spool.add(values.rest());
    const length = Math.ceil((this.itemCount - group) / groupCount);
    return Array.from({ length }, (_, index) => group + index * groupCount);
  }

  each(visitor: BasketVisitor): void {
    const { spool, basket, record } = this;
    for (spool.rewind(); spool.next(); ) {
      const { bytes, start, end } = spool.line;
      let length = 0;
      let rank = 0;
      let at = start;
      for (; at < end; at++) {
        if (bytes[at] >= 0x30) {
          rank = 10 * rank + bytes[at] - 0x30;
          continue;
        }
        basket[length++] = rank;
        rank = 0;
        if (bytes[at] === TAB) break;
      }
      this.reporter.alive();
      record.open(spool.line);
      record.at = at + 1;
      if (!(basket[0] < this.itemCount)) throw record.error('a rank is not among the --items');
      if (!visitor.visit(basket, length, record.number())) return;
    }
  }
}
