import type { DocumentSink } from '../../formats/documents/form.ts';
import { withRoom } from '../../lib/bytes/arrays.ts';
import { Scanner, type TermListener } from '../text/scanner.ts';
import type { Analyzer } from '../text/words.ts';
import type { FrequentItems } from './frequent-items.ts';
import type { Shares } from './shares.ts';

const UNKNOWN = 0;
/** Ranks start at -1, for an item that is not frequent. */
const RANK_OFFSET = 2;

/** Makes each document the basket of its frequent words. */
export class DocumentBaskets implements DocumentSink, TermListener {
  private readonly scanner: Scanner;
  private ranks = new Int32Array(0);

  constructor(
    analyzer: Analyzer,
    memoryBytes: number,
    private readonly items: FrequentItems,
    private readonly shares: Shares,
  ) {
    this.scanner = new Scanner(analyzer, memoryBytes, this);
  }

  begin(): void {}

  text(bytes: Buffer, start: number, end: number): void {
    this.scanner.feed(bytes, start, end);
  }

  end(): void {
    this.scanner.finish();
    this.shares.endBasket();
  }

  addTerms(terms: Int32Array, count: number): void {
    const { vocabulary } = this.scanner;
    this.ranks = withRoom(this.ranks, vocabulary.end);
    const { ranks } = this;
    for (let index = 0; index < count; index++) {
      const term = terms[index];
      if (ranks[term] === UNKNOWN) ranks[term] = this.items.rankOf(vocabulary.text(term)) + RANK_OFFSET;
      this.shares.addItem(ranks[term] - RANK_OFFSET);
    }
  }

  checkMemory(): void {
    const { vocabulary } = this.scanner;
    if (!vocabulary.isFull(0.95)) return;
    vocabulary.clear();
    this.ranks.fill(UNKNOWN);
  }
}
