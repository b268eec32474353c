import { withRoom } from './arrays.ts';
import { ByteMap } from './byte-map.ts';
import { Span } from './span.ts';

/** Numbers byte strings from 0, in order of arrival. They are not empty and hold no zero byte. */
export class Names {
  size = 0;
  private readonly numbers = new ByteMap();
  private readonly texts = new Span(1 << 12);
  private starts = new Int32Array(1 << 10);
  private readonly found = new Span();

  /** With room for its arrays to double. */
  get bytesNeeded(): number {
    return this.numbers.bytesNeeded + 3 * (this.texts.end + 4 * this.size);
  }

  /** The name's number, or -1. */
  find(text: Span): number {
    return this.numbers.get(text, text.start, text.end) - 1;
  }

  numberOf(text: Span, start = text.start, end = text.end): number {
    return (this.numbers.get(text, start, end) || this.add(text, start, end)) - 1;
  }

  /** The span is reused. */
  text(number: number): Span {
    return this.found.point(this.texts, this.starts[number], this.starts[number + 1]);
  }

  clear(): void {
    this.size = 0;
    this.numbers.clear();
    this.texts.clear();
  }

  private add(text: Span, start: number, end: number): number {
    this.texts.append(text, start, end);
    this.starts = withRoom(this.starts, ++this.size + 1);
    this.starts[this.size] = this.texts.end;
    this.numbers.add(text, start, end, this.size);
    return this.size;
  }
}
