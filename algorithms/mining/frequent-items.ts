// The side file that frequent-reducer writes:
//   item TAB name TAB count      it may hold some that the final threshold leaves out
//   baskets TAB count
//   threshold TAB count
import { Names } from '../../lib/bytes/names.ts';
import { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { readSideFile } from '../../lib/task/input-list.ts';

/** What one item takes in a task: while the side file is read, and in the miner's tables. */
const BYTES_PER_ITEM = 400;

/** The items may take a quarter of a task's memory. */
export function mostItems(memoryBytes: number): number {
  return Math.max(20_000, Math.floor(memoryBytes / 4 / BYTES_PER_ITEM));
}

export interface Totals {
  basketCount: number;
  minCount: number;
}

function readItemsFile(path: string | undefined): Totals & { items: string[][] } {
  if (path === undefined) throw new InputError("name frequent-reducer's output with --items.");
  const records = readSideFile(path);
  const figure = (name: string) => {
    const record = records.findLast(([kind]) => kind === name);
    if (!record) throw new InputError(`${path} has no "${name}" line. Pass frequent-reducer's output as --items.`);
    return Number(record[1]);
  };
  const minCount = figure('threshold');
  const items = records.filter(([kind, , count]) => kind === 'item' && Number(count) >= minCount);
  return { basketCount: figure('baskets'), minCount, items };
}

export function readBasketCount(path: string | undefined): number {
  return readItemsFile(path).basketCount;
}

/** An item is known by its rank: 0 is the most frequent. */
export class FrequentItems implements Totals {
  readonly basketCount: number;
  readonly minCount: number;
  readonly size: number;
  readonly counts: Float64Array;
  /** Each item's place in the byte order of names. */
  readonly places: Int32Array;
  /** As fields. */
  private readonly names = new Names();
  /** As they stand in a list of items. */
  private readonly labels = new Span();
  private readonly labelStarts: Int32Array;

  constructor(path: string | undefined) {
    const { basketCount, minCount, items } = readItemsFile(path);
    this.basketCount = basketCount;
    this.minCount = minCount;
    this.size = items.length;
    const ranked = items
      .map(([, name, count]) => ({ name, count: Number(count), bytes: Buffer.from(name).toString('latin1') }))
      .sort((a, b) => (a.bytes < b.bytes ? -1 : 1))
      .map(({ name, count }, place) => ({ name, count, place }))
      .sort((a, b) => b.count - a.count || a.place - b.place);
    this.counts = Float64Array.from(ranked, ({ count }) => count);
    this.places = Int32Array.from(ranked, ({ place }) => place);
    this.labelStarts = new Int32Array(this.size + 1);
    const field = new Span();
    for (const [rank, { name }] of ranked.entries()) {
      field.clear();
      field.appendText(escapeField(name));
      this.names.numberOf(field);
      this.labels.appendText(`${escapeField(name).replaceAll(',', '\\,')},`);
      this.labelStarts[rank + 1] = this.labels.end;
    }
  }

  /** -1 for an item that is not frequent. */
  rankOf(field: Span): number {
    return this.names.find(field);
  }

  /** Adds the item and a comma. */
  appendLabel(list: Span, rank: number): void {
    list.append(this.labels, this.labelStarts[rank], this.labelStarts[rank + 1]);
  }
}
