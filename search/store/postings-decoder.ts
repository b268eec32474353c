import type { PagedReader } from './paged-file.ts';
import type { Entry } from './table.ts';

const BATCH_BYTES = 1 << 13;
const LONGEST_POSTING_BYTES = 10;

/** Unpacks a term's postings a batch at a time. */
export class PostingsDecoder {
  readonly documents = new Int32Array(BATCH_BYTES / 2);
  readonly tfs = new Int32Array(BATCH_BYTES / 2);
  private at = 0;
  private end = 0;
  private document = 0;

  constructor(private readonly file: PagedReader) {}

  open({ dataStart, dataEnd }: Entry): void {
    this.at = dataStart;
    this.end = dataEnd;
    this.document = 0;
  }

  /** Returns the size of the batch, or 0 after the last. */
  next(): number {
    if (this.at >= this.end) return 0;
    const isLast = this.end - this.at <= BATCH_BYTES;
    const bytes = this.file.read(this.at, isLast ? this.end : this.at + BATCH_BYTES);
    return this.decode(bytes, isLast ? bytes.length : bytes.length - LONGEST_POSTING_BYTES);
  }

  private decode(bytes: Buffer, limit: number): number {
    const { documents, tfs } = this;
    let { document } = this;
    let count = 0;
    let at = 0;
    for (; at < limit; count++) {
      let gap = bytes[at] & 0x7f;
      for (let shift = 7; bytes[at++] >= 0x80; shift += 7) gap |= (bytes[at] & 0x7f) << shift;
      let tf = bytes[at] & 0x7f;
      for (let shift = 7; bytes[at++] >= 0x80; shift += 7) tf |= (bytes[at] & 0x7f) << shift;
      document += gap;
      documents[count] = document;
      tfs[count] = tf;
    }
    this.at += at;
    this.document = document;
    return count;
  }
}
