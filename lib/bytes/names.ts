import { withRoom } from './arrays.ts';
import { ByteMap } from './byte-map.ts';
import { Span } from './span.ts';

/** Names that wait to be looked up together. */
export class NameBatch {
  size = 0;
  readonly text = new Span(1 << 12);
  /** Name n lies from `starts[n]` to `starts[n + 1]`. */
  starts = new Int32Array(1 << 8);

  add(source: Span, start: number, end: number): void {
    this.text.append(source, start, end);
    this.starts = withRoom(this.starts, ++this.size + 1);
    this.starts[this.size] = this.text.end;
  }

  clear(): void {
    this.size = 0;
    this.text.clear();
  }
}

/** Numbers byte strings from 0, in order of arrival. They are not empty and hold no zero byte. */
export class Names {
  private readonly numbers = new ByteMap();
  private readonly all = new NameBatch();
  private readonly found = new Span();
  private results = new Int32Array(0);

  get size(): number {
    return this.all.size;
  }

  /** With room for its arrays to double. */
  get bytesNeeded(): number {
    return this.numbers.bytesNeeded + 3 * (this.all.text.end + 4 * this.size);
  }

  /** The name's number, or -1. */
  find(text: Span): number {
    return this.numbers.get(text, text.start, text.end) - 1;
  }

  /** Adds the name if it is new. */
  numberOf(text: Span): number {
    return (this.numbers.get(text, text.start, text.end) || this.add(text, text.start, text.end)) - 1;
  }

  /** Adds the names that are new. Far quicker than one at a time, once the table has outgrown the cache. */
  numbersOf({ text, starts, size }: NameBatch): Int32Array {
    this.results = withRoom(this.results, size);
    const { numbers, results } = this;
    numbers.prefetch(text, starts, size);
    for (let index = 0; index < size; index++) {
      const start = starts[index];
      const end = starts[index + 1];
      results[index] = (numbers.get(text, start, end) || this.add(text, start, end)) - 1;
    }
    return results.subarray(0, size);
  }

  /** The span is reused. */
  text(number: number): Span {
    return this.found.point(this.all.text, this.all.starts[number], this.all.starts[number + 1]);
  }

  clear(): void {
    this.numbers.clear();
    this.all.clear();
  }

  private add(text: Span, start: number, end: number): number {
    this.all.add(text, start, end);
    this.numbers.add(text, start, end, this.size);
    return this.size;
  }
}

/** A batch of this many names is worth looking up. */
export const NAMES_IN_BATCH = 512;
