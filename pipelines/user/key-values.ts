import { type Span, TAB } from '../../lib/bytes/span.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import type { Values } from '../../lib/records/groups.ts';

/** How many records a line stands for, by its place in the input. */
export type CountOf = (place: number) => number;

/** With an empty last field, whose TAB `Fields` leaves off. */
export function textOf(fields: Span): string {
  return unescapeField(fields.toString()) + (fields.bytes[fields.end] === TAB ? '\t' : '');
}

/** One key's values, as a user's reducer gets them. */
export class KeyValues implements Iterable<string>, Iterator<string> {
  private isTaken = false;
  private value = '';
  private repeatsLeft = 0;

  constructor(
    private readonly records: Values,
    private readonly countOf?: CountOf,
  ) {}

  [Symbol.iterator](): Iterator<string> {
    if (this.isTaken) throw new Error("a key's values can be read only once; keep them with [...values] if they fit");
    this.isTaken = true;
    return this;
  }

  /** With a single place that makes the result, the compiler need not make it at all. */
  next(): IteratorResult<string> {
    const done = this.repeatsLeft === 0 && !this.advance();
    if (!done) this.repeatsLeft--;
    return { done, value: done ? undefined : this.value } as IteratorResult<string>;
  }

  private advance(): boolean {
    const { records, countOf } = this;
    if (!records.next()) return false;
    this.value = records.hasMore ? textOf(records.rest()) : '';
    this.repeatsLeft = countOf ? countOf(records.lineNumber - 1) : 1;
    return true;
  }
}
