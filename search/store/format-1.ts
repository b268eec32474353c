// The first format: one set of files, with plain text and no positions or titles. It is only read.
import type { SchemeName } from '../../algorithms/postings/weights.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { Column, readNumbers } from './column.ts';
import type { Contents, Postings, Segment, Term } from './contents.ts';
import type { Manifest1 } from './manifest.ts';
import type { PagedReader } from './paged-file.ts';
import { type Row, readRow } from './table.ts';
import { VarintReader } from './varints.ts';

const LONGEST_POSTING_BYTES = 10;

function termOf({ count, dataStart, dataEnd }: Row): Term {
  const part = { segment: 0, count, postingsStart: dataStart, postingsEnd: dataEnd };
  return { count, parts: [{ ...part, positionsStart: 0, positionsEnd: 0 }] };
}

export class Format1 implements Contents {
  readonly segments: Segment[];
  readonly lengths: Column;

  constructor(
    private readonly manifest: Manifest1,
    private readonly files: Record<string, PagedReader>,
  ) {
    this.lengths = new Column(files.lengths, Uint32Array);
    let lengths: Uint32Array | undefined;
    this.segments = [
      {
        documents: manifest.documents,
        first: 0,
        numbers: undefined,
        get lengths() {
          lengths ??= readNumbers(files.lengths, Uint32Array);
          return lengths;
        },
        postings: files.postings,
        // Every term's range of positions is empty.
        positions: files.postings,
      },
    ];
  }

  norms(scheme: SchemeName): Column {
    return new Column(this.files[`norms-${scheme}`], Float64Array);
  }

  find(key: Buffer): Term | undefined {
    const place = this.firstFrom(key);
    const row = place < this.manifest.terms ? readRow(this.files['term-table'], place) : undefined;
    return row && key.equals(this.nameIn(row)) ? termOf(row) : undefined;
  }

  *keysFrom(key: Buffer): Generator<[key: string, term: Term]> {
    for (let place = this.firstFrom(key); place < this.manifest.terms; place++) {
      const row = readRow(this.files['term-table'], place);
      yield [this.nameIn(row).toString(), termOf(row)];
    }
  }

  /** A posting is two varints: the distance from the term's last document (from 0 at first), and tf. */
  postings({ count, parts: [{ postingsStart, postingsEnd }] }: Term, limit: number): Postings {
    const size = Math.min(count, limit);
    const [documents, tfs] = [new Int32Array(size), new Int32Array(size)];
    const end = Math.min(postingsEnd, postingsStart + size * LONGEST_POSTING_BYTES);
    const numbers = new VarintReader(this.files.postings.read(postingsStart, end));
    for (let place = 0, document = 0; place < size; place++) {
      document += numbers.next();
      documents[place] = document;
      tfs[place] = numbers.next();
    }
    return { documents, tfs };
  }

  id(document: number): string {
    const { nameStart, nameEnd } = readRow(this.files['document-table'], document);
    return unescapeField(this.files.ids.read(nameStart, nameEnd).toString());
  }

  title(): string {
    return '';
  }

  text(document: number): Iterable<Buffer> {
    const { dataStart, dataEnd } = readRow(this.files['document-table'], document);
    return this.files.texts.chunks(dataStart, dataEnd);
  }

  private nameIn({ nameStart, nameEnd }: Row): Buffer {
    return this.files.terms.read(nameStart, nameEnd);
  }

  /** The place of the first term that is not less than `key`. */
  private firstFrom(key: Buffer): number {
    let low = 0;
    for (let high = this.manifest.terms; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      const order = Buffer.compare(key, this.nameIn(readRow(this.files['term-table'], middle)));
      if (order === 0) return middle;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
