import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { risingKey } from '../../lib/records/sortable.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import { clamp, KIB } from '../../lib/units.ts';
import type { Vocabulary } from '../text/vocabulary.ts';
import { COLON, COMMA, type Detail } from './format.ts';

const LINE_BYTES = 32 * KIB;
const FIRST_PART = Span.of(risingKey(0));

/** What follows the tf in each posting of a document. */
export function postingLabel(detail: Detail, id: string, length: number, slot: number): string {
  if (detail === 'none') return '';
  return detail === 'full' ? `${length},${slot}:${escapeField(id)}` : escapeField(id);
}

export function separatorAfterTf(detail: Detail): number {
  return detail === 'full' ? COMMA : COLON;
}

/** The term counts of consecutive documents, taken in by document and written out by term. */
export class Block {
  documentCount = 0;
  private readonly postingCapacity: number;
  private readonly labelCapacity: number;
  /** Pairs of term and tf, document after document. */
  private byDocument: Int32Array;
  /** Pairs of slot and tf, term after term. */
  private byTerm: Int32Array;
  private postingCount = 0;
  /** For each term, its count of documents; while writing, where its postings end. */
  private perTerm: Int32Array;
  private readonly labels: Span;
  /** For each document, where its label and its postings start. */
  private labelStarts: Int32Array;
  private postingStarts: Int32Array;

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly detail: Detail,
    memoryBytes: number,
  ) {
    this.postingCapacity = clamp(Math.floor((0.8 * memoryBytes) / 16), 16, 1 << 26);
    this.labelCapacity = 2 * this.postingCapacity;
    this.byDocument = new Int32Array(2 * this.postingCapacity);
    this.byTerm = new Int32Array(2 * this.postingCapacity);
    this.perTerm = new Int32Array(vocabulary.capacity);
    this.labels = new Span(this.labelCapacity);
    this.labelStarts = new Int32Array((this.postingCapacity >> 2) + 1);
    this.postingStarts = new Int32Array(this.labelStarts.length);
  }

  hasRoomFor(termCount: number): boolean {
    return (
      this.postingCount + termCount <= this.postingCapacity &&
      this.documentCount < this.postingCapacity >> 2 &&
      this.labels.end < this.labelCapacity - 256
    );
  }

  /** Adds a document with `termCount` distinct `terms`, and resets their entries in `counts`. */
  add(id: string, length: number, terms: Int32Array, termCount: number, counts: Int32Array): void {
    const slot = this.documentCount++;
    this.byDocument = withRoom(this.byDocument, 2 * (this.postingCount + termCount));
    this.perTerm = withRoom(this.perTerm, this.vocabulary.end);
    const { byDocument, perTerm, labels } = this;
    for (let index = 0, at = 2 * this.postingCount; index < termCount; index++, at += 2) {
      const term = terms[index];
      byDocument[at] = term;
      byDocument[at + 1] = counts[term];
      counts[term] = 0;
      perTerm[term]++;
    }
    this.postingCount += termCount;
    labels.appendText(postingLabel(this.detail, id, length, slot));
    this.labelStarts[slot + 1] = labels.end;
    this.postingStarts[slot + 1] = this.postingCount;
  }

  /** Writes the postings lines and empties the block. */
  write(out: RecordWriter, key: Span): void {
    const termCount = Math.min(this.vocabulary.end, this.perTerm.length);
    if (this.detail === 'none') this.writeCounts(out, key, termCount);
    else {
      this.sortByTerm(termCount);
      for (let term = 0, from = 0; term < termCount; from = this.perTerm[term++]) {
        this.writeTerm(out, key, term, from, this.perTerm[term]);
      }
    }
    this.perTerm.fill(0, 0, termCount);
    this.labels.clear();
    this.documentCount = 0;
    this.postingCount = 0;
  }

  private writeCounts(out: RecordWriter, key: Span, termCount: number): void {
    for (let term = 0; term < termCount; term++) {
      const count = this.perTerm[term];
      if (count > 0) out.field(this.vocabulary.text(term)).field(key).field(FIRST_PART).count(count).endLine();
    }
  }

  /** A counting sort, which keeps each term's documents in input order. */
  private sortByTerm(termCount: number): void {
    this.byTerm = withRoom(this.byTerm, 2 * this.postingCount);
    const { byDocument, byTerm, perTerm, postingStarts } = this;
    for (let term = 0, start = 0; term < termCount; term++) {
      const count = perTerm[term];
      perTerm[term] = start;
      start += count;
    }
    for (let slot = 0; slot < this.documentCount; slot++) {
      for (let from = 2 * postingStarts[slot], end = 2 * postingStarts[slot + 1]; from < end; from += 2) {
        const to = 2 * perTerm[byDocument[from]]++;
        byTerm[to] = slot;
        byTerm[to + 1] = byDocument[from + 1];
      }
    }
  }

  private writeTerm(out: RecordWriter, key: Span, term: number, from: number, to: number): void {
    const { byTerm, labels, labelStarts } = this;
    const separator = separatorAfterTf(this.detail);
    const perLine = Math.ceil(LINE_BYTES / (labels.end / this.documentCount + 4));
    for (let part = 0, posting = from; posting < to; part++) {
      const end = Math.min(to, posting + perLine);
      out.field(this.vocabulary.text(term)).field(key);
      (part === 0 ? out.field(FIRST_PART) : out.text(risingKey(part))).count(end - posting);
      for (; posting < end; posting++) {
        const slot = byTerm[2 * posting];
        out.count(byTerm[2 * posting + 1], separator).range(labels, labelStarts[slot], labelStarts[slot + 1]);
      }
      out.endLine();
    }
  }
}
