import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { SchemeName } from '../../algorithms/postings/weights.ts';
import { errorCode } from '../../lib/errors.ts';
import { escapeField, unescapeField } from '../../lib/records/escape.ts';
import { DATA_FILES, type DataFile } from './files.ts';
import { damagedIndex, type Manifest, readManifest } from './manifest.ts';
import { PagedReader } from './paged-file.ts';
import { PostingsDecoder } from './postings-decoder.ts';
import { type Entry, readEntry } from './table.ts';

const MOST_REMEMBERED_TERMS = 200_000;

export interface Postings {
  documents: Int32Array;
  tfs: Int32Array;
}

const SECTION_BITS = 14;

/** A number for each document. Sections are read when they are first needed. */
export class Column {
  private readonly sections: (Float64Array | Uint32Array | undefined)[];

  constructor(
    private readonly file: PagedReader,
    private readonly Numbers: typeof Float64Array | typeof Uint32Array,
  ) {
    this.sections = new Array(Math.ceil(file.bytes / (Numbers.BYTES_PER_ELEMENT << SECTION_BITS)));
  }

  at(document: number): number {
    const section = this.sections[document >> SECTION_BITS] ?? this.load(document >> SECTION_BITS);
    return section[document & ((1 << SECTION_BITS) - 1)];
  }

  private load(section: number): Float64Array | Uint32Array {
    const { file, Numbers } = this;
    const size = Numbers.BYTES_PER_ELEMENT << SECTION_BITS;
    const { buffer, byteOffset, length } = file.read(section * size, Math.min(file.bytes, (section + 1) * size));
    this.sections[section] = new Numbers(buffer as ArrayBuffer, byteOffset, length / Numbers.BYTES_PER_ELEMENT);
    return this.sections[section];
  }
}

/** An index on disk. It reads, and checks, only the pages that are asked for. Documents are numbered in input order. */
export class Index {
  readonly manifest: Manifest;
  readonly lengths: Column;
  private readonly files = {} as Record<DataFile, PagedReader>;
  private readonly decoder: PostingsDecoder;
  private readonly remembered = new Map<string, Entry | undefined>();

  /** All files are opened now, so that replacing the index does not disturb a reader. */
  constructor(folder: string) {
    this.manifest = readManifest(folder);
    for (const name of DATA_FILES) {
      const damaged = (fault: string) => damagedIndex(folder, name, fault);
      try {
        this.files[name] = new PagedReader(join(folder, name), this.manifest.files[name], damaged);
      } catch (error) {
        throw errorCode(error) === 'ENOENT' ? damaged('is missing') : error;
      }
    }
    this.lengths = new Column(this.files.lengths, Uint32Array);
    this.decoder = new PostingsDecoder(this.files.postings);
  }

  norms(scheme: SchemeName): Column {
    return new Column(this.files[`norms-${scheme}`], Float64Array);
  }

  /** The entry's `count` is the term's df. */
  findTerm(term: string): Entry | undefined {
    if (this.remembered.size === MOST_REMEMBERED_TERMS) this.remembered.clear();
    if (!this.remembered.has(term)) this.remembered.set(term, this.bisect(Buffer.from(escapeField(term))));
    return this.remembered.get(term);
  }

  private bisect(key: Buffer): Entry | undefined {
    const place = this.firstFrom(key);
    const entry = place < this.manifest.terms ? readEntry(this.files['term-table'], place) : undefined;
    return entry && key.equals(this.files.terms.read(entry.nameStart, entry.nameEnd)) ? entry : undefined;
  }

  /** The place of the first term that is not less than `key`. */
  private firstFrom(key: Buffer): number {
    let low = 0;
    for (let high = this.manifest.terms; low < high; ) {
      const middle = Math.floor((low + high) / 2);
      const { nameStart, nameEnd } = readEntry(this.files['term-table'], middle);
      const order = Buffer.compare(key, this.files.terms.read(nameStart, nameEnd));
      if (order === 0) return middle;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  *termsStarting(prefix: string, limit: number): Generator<[term: string, entry: Entry]> {
    const from = this.firstFrom(Buffer.from(escapeField(prefix)));
    for (const found of this.terms(from, Math.min(this.manifest.terms, from + limit))) {
      if (!found[0].startsWith(prefix)) return;
      yield found;
    }
  }

  /** In byte order. */
  *terms(from = 0, to = this.manifest.terms): Generator<[term: string, entry: Entry]> {
    for (let index = from; index < to; index++) {
      const entry = readEntry(this.files['term-table'], index);
      yield [unescapeField(this.files.terms.read(entry.nameStart, entry.nameEnd).toString()), entry];
    }
  }

  postings(entry: Entry): Postings {
    const { decoder } = this;
    const [documents, tfs] = [new Int32Array(entry.count), new Int32Array(entry.count)];
    decoder.open(entry);
    for (let filled = 0, count = decoder.next(); count > 0; filled += count, count = decoder.next()) {
      documents.set(decoder.documents.subarray(0, count), filled);
      tfs.set(decoder.tfs.subarray(0, count), filled);
    }
    return { documents, tfs };
  }

  id(document: number): string {
    const { nameStart, nameEnd } = readEntry(this.files['document-table'], document);
    return unescapeField(this.files.ids.read(nameStart, nameEnd).toString());
  }

  /** In portions, since a document may be larger than a string can be. */
  *text(document: number): Generator<string> {
    const { dataStart, dataEnd } = readEntry(this.files['document-table'], document);
    const decoder = new StringDecoder();
    for (const chunk of this.files.texts.chunks(dataStart, dataEnd)) yield decoder.write(chunk);
  }

  /** Checks every page. */
  verify(): void {
    for (const file of Object.values(this.files)) for (const _ of file.chunks());
  }

  close(): void {
    for (const file of Object.values(this.files)) file.close();
  }
}
