import { withRoom } from '../bytes/arrays.ts';
import type { Span } from '../bytes/span.ts';
import type { DocumentSink } from '../documents/form.ts';
import { Scanner } from './scanner.ts';
import type { Analyzer } from './words.ts';

/** Counts words in memory. Counts are handed over whenever memory is full, so a word may come more than once. */
export class WordCounts implements DocumentSink {
  total = 0;
  private readonly scanner: Scanner;
  private counts: Float64Array;

  constructor(
    analyzer: Analyzer,
    memoryBytes: number,
    private readonly onCount: (word: Span, count: number) => void,
  ) {
    this.scanner = new Scanner(analyzer, memoryBytes, (terms, count) => this.add(terms, count));
    this.counts = new Float64Array(this.scanner.table.capacity);
  }

  begin(): void {}

  text(bytes: Buffer, start: number, end: number): void {
    this.scanner.feed(bytes, start, end);
  }

  end(): void {
    this.scanner.finish();
  }

  flush(): void {
    const { table } = this.scanner;
    const counts = withRoom(this.counts, table.size);
    for (let term = 0; term < table.size; term++) {
      if (counts[term] > 0) this.onCount(table.text(term), counts[term]);
    }
    this.counts.fill(0, 0, table.size);
    this.scanner.clear();
  }

  private add(terms: Int32Array, count: number): void {
    this.counts = withRoom(this.counts, this.scanner.table.size);
    const { counts } = this;
    for (let index = 0; index < count; index++) counts[terms[index]]++;
    this.total += count;
    if (this.scanner.isFull(0.95)) this.flush();
  }
}
