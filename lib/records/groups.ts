import type { Chunks } from '../bytes/files.ts';
import { Span, sharedLength, TAB } from '../bytes/span.ts';
import { excerpt } from '../errors.ts';
import { Fields } from './fields.ts';
import { LineReader } from './lines.ts';

/** Sorted records, one key at a time. After `next`, read the fields that follow the key. */
export class Values extends Fields {
  /** The first field of every record in the current group. */
  readonly key = new Span();
  private readonly lines: LineReader;
  private readonly upcomingKey = new Span();
  private state: 'start' | 'first' | 'inside' | 'upcoming' | 'end' = 'start';

  constructor(chunks: Chunks) {
    super();
    this.lines = new LineReader(chunks);
  }

  /** Moves to the key's next record. */
  next(): boolean {
    if (this.state === 'first') {
      this.state = 'inside';
      return true;
    }
    if (this.state !== 'inside' || !this.read()) return false;
    const order = this.key.compare(this.upcomingKey);
    if (order === 0) return true;
    if (order > 0) this.checkOrder();
    this.state = 'upcoming';
    return false;
  }

  /** Moves to the next key, past any records that were left unread. */
  nextKey(): boolean {
    if (this.state === 'start') this.read();
    while (this.next());
    if (this.state === 'end') return false;
    this.key.assign(this.upcomingKey);
    this.state = 'first';
    return true;
  }

  private read(): boolean {
    if (!this.lines.next()) {
      this.state = 'end';
      return false;
    }
    this.open(this.lines.line);
    this.upcomingKey.show(this.field());
    return true;
  }

  /** Unsorted input would give several partial results for one key, and they would look whole. */
  private checkOrder(): void {
    const { key, upcomingKey } = this;
    const length = upcomingKey.length;
    const isPrefix =
      length < key.length && sharedLength(key.view, 0, upcomingKey.view, upcomingKey.start, length) === length;
    // Sorting whole lines puts `a\x01` before `a`, whose next byte is the TAB.
    if (isPrefix && key.bytes[length] < TAB) return;
    throw this.error(
      `the input is not sorted, as this key follows ${excerpt(key.toString())}`,
      'Put LC_ALL=C sort before the reducer.',
    );
  }
}
