import type { DocumentSink } from '../../formats/documents/form.ts';
import { withRoom } from '../../lib/bytes/arrays.ts';
import type { Span } from '../../lib/bytes/span.ts';
import { Scanner, type TermListener } from './scanner.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { Analyzer } from './words.ts';

/** Counts words in memory. Counts are handed over whenever memory is full, so a word may come more than once. */
export class WordCounts implements DocumentSink, TermListener {
  total = 0;
  private readonly scanner: Scanner;
  private readonly vocabulary: Vocabulary;
  private counts: Float64Array;

  constructor(
    analyzer: Analyzer,
    memoryBytes: number,
    private readonly onCount: (word: Span, count: number) => void,
  ) {
    this.scanner = new Scanner(analyzer, memoryBytes, this);
    this.vocabulary = this.scanner.vocabulary;
    this.counts = new Float64Array(this.vocabulary.capacity);
  }

  begin(): void {}

  text(bytes: Buffer, start: number, end: number): void {
    this.scanner.feed(bytes, start, end);
  }

  end(): void {
    this.scanner.finish();
  }

  flush(): void {
    const { vocabulary } = this;
    const counts = withRoom(this.counts, vocabulary.end);
    for (let term = 0; term < vocabulary.end; term++) {
      if (counts[term] > 0) this.onCount(vocabulary.text(term), counts[term]);
    }
    this.counts.fill(0, 0, vocabulary.end);
    this.vocabulary.clear();
  }

  addTerms(terms: Int32Array, count: number): void {
    this.counts = withRoom(this.counts, this.vocabulary.end);
    const { counts } = this;
    for (let index = 0; index < count; index++) counts[terms[index]]++;
    this.total += count;
  }

  checkMemory(): void {
    if (this.vocabulary.isFull(0.95)) this.flush();
  }
}
