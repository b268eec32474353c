import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';

/** The keys and ids of a segment's documents, by their numbers. The keys rise. A span is valid until the next call. */
export class Labels {
  count = 0;
  private readonly text = new Span();
  /** 0, and then the ends of each key and id in `text`. */
  private ends = new Int32Array(1);
  private sought = 0;
  private readonly window = new Span();

  get byteCount(): number {
    return this.text.end;
  }

  add(key: Span, id: Span): void {
    const { text } = this;
    this.ends = withRoom(this.ends, 2 * this.count + 3);
    text.append(key, key.start, key.end);
    this.ends[2 * this.count + 1] = text.end;
    text.append(id, id.start, id.end);
    this.ends[2 * ++this.count] = text.end;
  }

  keyOf(document: number): Span {
    return this.window.point(this.text, this.ends[2 * document], this.ends[2 * document + 1]);
  }

  idOf(document: number): Span {
    return this.window.point(this.text, this.ends[2 * document + 1], this.ends[2 * document + 2]);
  }

  /** The number of the document with this key, or -1. Keys must be sought in rising order. */
  seek(key: Span): number {
    for (; this.sought < this.count; this.sought++) {
      const order = this.keyOf(this.sought).compare(key);
      if (order >= 0) return order === 0 ? this.sought : -1;
    }
    return -1;
  }

  clear(): void {
    this.text.clear();
    this.count = 0;
    this.sought = 0;
  }
}
