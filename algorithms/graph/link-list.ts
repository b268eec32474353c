import { Span } from '../../lib/bytes/span.ts';
import { Fields } from '../../lib/records/fields.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import { WeightSum } from './mass.ts';
import type { LinkOptions } from './options.ts';

/** One node's links. They wait in a spool, since the degree and the sum of the weights are needed first. */
export class LinkList {
  degree = 0;
  /** Repeats that were dropped. An undirected edge counts once. */
  repeats = 0;
  /** The current link, after `next`. */
  readonly target = new Span();
  fraction = 0;
  private readonly source = new Span();
  private readonly spool: Spool;
  private readonly fields = new Fields();
  /** The last link, which a repeat may still make heavier. */
  private readonly pending = new Span();
  private pendingWeight = 0;
  private largest = 0;
  private sum = new WeightSum(0);

  constructor(
    memoryBytes: number,
    private readonly options: LinkOptions,
  ) {
    this.spool = new Spool(spoolBytes(memoryBytes));
  }

  begin(source: Span): void {
    this.source.show(source);
    this.spool.clear();
    this.degree = 0;
    this.repeats = 0;
    this.largest = 0;
  }

  /** Takes `target [TAB weight]`, in the order of the targets. A repeated edge keeps its largest weight. */
  add(link: Fields): void {
    const { options, pending } = this;
    const target = this.target.show(link.field());
    const weight = options.weighted ? link.number() : 1;
    this.largest = Math.max(this.largest, weight);
    if (this.degree > 0 && !options['keep-duplicates'] && target.compare(pending) === 0) {
      this.pendingWeight = Math.max(this.pendingWeight, weight);
      if (!options.undirected || this.source.compare(target) <= 0) this.repeats++;
      return;
    }
    this.settle();
    pending.assign(target);
    this.pendingWeight = weight;
    this.degree++;
  }

  /** Goes to before the first link. */
  end(): void {
    const { spool, fields } = this;
    this.settle();
    if (this.options.weighted) {
      this.sum = new WeightSum(this.largest);
      for (spool.rewind(); spool.next(); this.sum.add(fields.number())) {
        fields.open(spool.line);
        fields.field();
      }
    }
    spool.rewind();
  }

  next(): boolean {
    const { spool, fields } = this;
    if (!spool.next()) return false;
    fields.open(spool.line);
    this.target.show(fields.field());
    if (this.options.weighted) this.fraction = this.sum.fractionOf(fields.number());
    return true;
  }

  private settle(): void {
    if (this.degree === 0) return;
    if (this.options.weighted) this.pending.appendText(`\t${this.pendingWeight}`);
    this.spool.add(this.pending);
  }
}
