// `groupBy`, which brings a key's items together as they are.
import { Span } from '../../lib/bytes/span.ts';
import type { Values } from '../../lib/records/groups.ts';
import { KIB } from '../../lib/units.ts';
import type { Gathering, KeyFunction, Step } from './graph.ts';
import { keyText, parseKey } from './keys.ts';
import { LazyList, Untravelled, valueText } from './values.ts';
import { lineWriter } from './writers.ts';

/** Sorting whole lines gives a key its items in one order on every runner. */
export const BY_KEY = { keyFields: 'line', partition: { fields: 1 } } as const;

/** Of a task's memory, the share for the JSON of items that are held as objects. */
export const HELD_SHARE = 1 / 24;

/** Many items are parsed at once much sooner than one by one. */
const PARSED_BYTES = 16 * KIB;
const [OPEN, COMMA, CLOSE] = Buffer.from('[,]');
const list = new Span();

/** Remembers its first items, so that a group of the usual size can be read again, or inside its own loop. */
class GroupValues extends LazyList {
  private readonly held: unknown[] = [];
  private readCount = 0;
  /** Parsed, and not yet read. The next is last. */
  private ahead: unknown[] = [];
  private isWhole = false;
  isOpen = true;

  constructor(
    private readonly records: Values,
    private roomBytes: number,
  ) {
    super();
  }

  [Symbol.iterator](): IterableIterator<unknown> {
    let at = 0;
    const next = (): IteratorResult<unknown> => {
      if (at >= this.held.length && at < this.readCount)
        throw new Untravelled('a group that is too large for memory can be read only once. Do it all in one loop');
      const value = at < this.held.length ? this.held[at] : this.take();
      if (value === undefined) return { done: true, value };
      at++;
      return { done: false, value };
    };
    const iterator = { next, [Symbol.iterator]: () => iterator };
    return iterator;
  }

  /** Undefined after the last. */
  private take(): unknown {
    if (this.isWhole) return undefined;
    if (!this.isOpen)
      throw new Untravelled("a group's values were read after the next group had begun. Keep them with [...values]");
    if (this.ahead.length === 0) this.parseAhead();
    const item = this.ahead.pop();
    this.isWhole = item === undefined;
    if (this.isWhole) return undefined;
    this.readCount++;
    if (this.roomBytes >= 0) this.held.push(item);
    return item;
  }

  private parseAhead(): void {
    const { records } = this;
    list.clear();
    while (list.end < PARSED_BYTES && records.next()) {
      records.field();
      const json = records.rest();
      list.reserve(json.length + 2);
      list.bytes[list.end] = list.end++ === 0 ? OPEN : COMMA;
      list.append(json, json.start, json.end);
    }
    if (list.end === 0) return;
    list.bytes[list.end++] = CLOSE;
    this.ahead = JSON.parse(list.toString()).reverse();
    this.roomBytes -= list.length + 8 * this.ahead.length;
  }
}

export function grouping(step: Step, keyOf: KeyFunction, orderOf?: KeyFunction): Gathering {
  const lineOf = (item: unknown) =>
    `${keyText(keyOf(item))}\t${orderOf ? keyText(orderOf(item)) : ''}\t${valueText(item)}`;
  return {
    writers: [lineWriter(step, lineOf)],
    shuffle: BY_KEY,
    read:
      (next, { memoryBytes }) =>
      (records) => {
        const values = new GroupValues(records, HELD_SHARE * memoryBytes);
        next.push([parseKey(records.key.toString()), values]);
        values.isOpen = false;
      },
  };
}
