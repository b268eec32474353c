import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';
import type { Values } from '../../lib/records/groups.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import { Postings } from './postings.ts';
import type { Scheme } from './weights.ts';

/** The postings of one block of documents, in term order, for reading several times. */
export class BlockPostings extends Postings {
  readonly term = new Span();
  readonly part = new Span();
  df = 0;
  /** For each document, the length of its vector of weights and its count of terms. */
  norms = new Float64Array(0);
  termCounts = new Int32Array(0);
  private idf = 0;
  private readonly spool: Spool;

  constructor(
    private readonly scheme: Scheme,
    private readonly documentCount: number,
    memoryBytes: number,
  ) {
    super();
    this.spool = new Spool(spoolBytes(memoryBytes));
  }

  /** Squares are added in term order, so a norm does not depend on how the input was split. */
  load(values: Values): void {
    this.spool.clear();
    while (values.next()) this.spool.add(values.rest());
    let squares = new Float64Array(0);
    let termCounts = new Int32Array(0);
    for (this.rewind(); this.nextTerm(); ) {
      while (this.nextPosting()) {
        const { slot, weight } = this;
        if (slot < 0 || slot >= squares.length) {
          this.requireFull();
          squares = withRoom(squares, slot + 1);
          termCounts = withRoom(termCounts, slot + 1);
        }
        squares[slot] += weight * weight;
        termCounts[slot]++;
      }
    }
    this.norms = squares.map(Math.sqrt);
    this.termCounts = termCounts;
  }

  rewind(): void {
    this.spool.rewind();
  }

  /** Moves to the next line, before its first posting. */
  nextTerm(): boolean {
    if (!this.spool.next()) return false;
    this.open(this.spool.line);
    this.term.show(this.field());
    this.part.show(this.field());
    this.df = this.number();
    this.idf = this.scheme.idf(this.documentCount, this.df);
    return true;
  }

  get weight(): number {
    return this.scheme.tf(this.tf, this.length) * this.idf;
  }

  /** A zero vector stays zero. */
  get normalizedWeight(): number {
    return this.weight / (this.norms[this.slot] || 1);
  }
}
