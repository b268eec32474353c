import type { PieceSink } from '../../formats/documents/read.ts';
import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';
import { Fields } from '../../lib/records/fields.ts';
import { risingKey } from '../../lib/records/sortable.ts';
import { Spool } from '../../lib/records/spool.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { Task } from '../../lib/task/program.ts';
import { KIB } from '../../lib/units.ts';
import { Scanner, type TermListener } from '../text/scanner.ts';
import type { Vocabulary } from '../text/vocabulary.ts';
import type { Analyzer } from '../text/words.ts';
import { Block, postingLabel, separatorAfterTf } from './block.ts';
import { type Detail, FRAGMENT_MARK } from './format.ts';

const FRAGMENT_PART = Span.of(String.fromCharCode(FRAGMENT_MARK));

/** Emptying the vocabulary between documents, a little early, keeps nearly all of them in one piece. */
const FULL_BETWEEN_DOCUMENTS = 0.85;
const FULL_INSIDE_DOCUMENT = 0.97;

/** Counts are 32-bit, so a document is cut into fragments before one could overflow. */
const MOST_WORDS_IN_FRAGMENT = 2 ** 30;

/** Turns documents into postings lines, a block at a time. Pieces must come in input order, with no gaps. */
export class Inverter implements PieceSink, TermListener {
  private readonly scanner: Scanner;
  private readonly vocabulary: Vocabulary;
  private readonly block: Block;
  private blockKey = new Span();
  private pieceKey = '';
  private documentInPiece = 0;

  // The open document.
  private id = '';
  private length = 0;
  private lengthSetAside = 0;
  private counts: Int32Array;
  private distinct: Int32Array;
  private distinctCount = 0;
  private readonly fragments = new Spool(64 * KIB);

  constructor(
    private readonly task: Task,
    analyzer: Analyzer,
    private readonly detail: Detail,
  ) {
    this.scanner = new Scanner(analyzer, 0.4 * task.memoryBytes, this);
    this.vocabulary = this.scanner.vocabulary;
    this.block = new Block(this.vocabulary, detail, 0.6 * task.memoryBytes);
    this.counts = new Int32Array(this.vocabulary.capacity);
    this.distinct = new Int32Array(this.vocabulary.capacity);
  }

  beginPiece({ file, start }: Piece): void {
    this.pieceKey = risingKey(file.index) + risingKey(start);
    this.documentInPiece = 0;
  }

  begin(id: string): void {
    this.id = id;
    this.length = 0;
    this.lengthSetAside = 0;
  }

  text(bytes: Buffer, start: number, end: number): void {
    this.scanner.feed(bytes, start, end);
  }

  end(): void {
    this.scanner.finish();
    if (this.lengthSetAside > 0) this.writeFragments();
    else if (this.length > 0) this.addToBlock();
    this.task.reporter.count('documents');
    this.task.reporter.count('words', this.length);
    this.documentInPiece++;
    if (this.vocabulary.isFull(FULL_BETWEEN_DOCUMENTS)) {
      this.flush();
      this.vocabulary.clear();
    }
  }

  /** Writes the postings of all finished documents. */
  flush(): void {
    if (this.block.documentCount > 0) this.block.write(this.task.out, this.blockKey);
  }

  addTerms(terms: Int32Array, termCount: number): void {
    this.counts = withRoom(this.counts, this.vocabulary.end);
    this.distinct = withRoom(this.distinct, this.vocabulary.end + 1);
    const { counts, distinct } = this;
    let distinctCount = this.distinctCount;
    for (let index = 0; index < termCount; index++) {
      const term = terms[index];
      const seen = counts[term];
      counts[term] = seen + 1;
      // Keeps the term only if it is new, without a branch that would be mispredicted half of the time.
      distinct[distinctCount] = term;
      distinctCount += (seen - 1) >>> 31;
    }
    this.distinctCount = distinctCount;
    this.length += termCount;
  }

  checkMemory(): void {
    if (this.vocabulary.isFull(FULL_INSIDE_DOCUMENT) || this.length - this.lengthSetAside > MOST_WORDS_IN_FRAGMENT) {
      this.setAside();
    }
  }

  private documentKey(): Span {
    return Span.of(this.pieceKey + risingKey(this.documentInPiece));
  }

  private addToBlock(): void {
    if (!this.block.hasRoomFor(this.distinctCount)) this.flush();
    if (this.block.documentCount === 0) this.blockKey = this.documentKey();
    this.block.add(this.id, this.length, this.distinct, this.distinctCount, this.counts);
    this.distinctCount = 0;
  }

  /** Frees the vocabulary in mid-document. The counts wait on disk, because postings need the final length. */
  private setAside(): void {
    this.flush();
    const line = new Span();
    for (const term of this.distinct.subarray(0, this.distinctCount)) {
      line.assign(this.vocabulary.text(term));
      line.appendText(`\t${this.counts[term]}`);
      this.fragments.add(line);
      this.counts[term] = 0;
    }
    this.distinctCount = 0;
    this.lengthSetAside = this.length;
    this.vocabulary.clear();
  }

  private writeFragments(): void {
    const { fragments, detail } = this;
    const { out } = this.task;
    this.setAside();
    const key = this.documentKey();
    const label = Span.of(postingLabel(detail, this.id, this.length, 0));
    const fragment = new Fields();
    for (fragments.rewind(); fragments.next(); ) {
      fragment.open(fragments.line);
      out.field(fragment.field()).field(key).field(FRAGMENT_PART).count(1);
      out.count(fragment.number(), separatorAfterTf(detail)).field(label).endLine();
    }
    fragments.clear();
  }
}
