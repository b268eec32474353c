import type { PagedReader } from './paged-file.ts';
import type { Row } from './table.ts';

const LONGEST_POSTING_BYTES = 10;

/** Unpacks postings a batch at a time. Over several terms, documents count on from one to the next, modulo 2^32. */
export class PostingsDecoder {
  readonly documents: Int32Array;
  readonly tfs: Int32Array;
  private at = 0;
  private end = 0;
  private document = 0;

  constructor(
    private readonly file: PagedReader,
    private readonly batchBytes = 1 << 13,
  ) {
    this.documents = new Int32Array(batchBytes / 2);
    this.tfs = new Int32Array(batchBytes / 2);
  }

  open({ dataStart, dataEnd }: Pick<Row, 'dataStart' | 'dataEnd'>): void {
    this.at = dataStart;
    this.end = dataEnd;
    this.document = 0;
  }

  /** Returns the size of the batch, or 0 after the last. */
  next(): number {
    if (this.at >= this.end) return 0;
    const isLast = this.end - this.at <= this.batchBytes;
    const bytes = this.file.read(this.at, isLast ? this.end : this.at + this.batchBytes);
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
      document = (document + gap) | 0;
      documents[count] = document;
      tfs[count] = tf;
    }
    this.at += at;
    this.document = document;
    return count;
  }
}
