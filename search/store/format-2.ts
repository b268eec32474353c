// An index of segments, with a catalog over them.
import { SCHEME_NAMES, type SchemeName } from '../../algorithms/postings/weights.ts';
import { sum } from '../../lib/units.ts';
import { Column, readNumbers } from './column.ts';
import type { Contents, DocumentNumbers, Postings, Term } from './contents.ts';
import { Dictionary } from './dictionary.ts';
import { catalogFile } from './files.ts';
import type { Manifest2 } from './manifest.ts';
import { Numbering, placeAmong } from './numbering.ts';
import type { PagedReader } from './paged-file.ts';
import { decodePostings } from './posting-blocks.ts';
import { StoredSegment } from './segment.ts';

export class Format2 implements Contents {
  readonly segments: StoredSegment[] = [];
  readonly numbering: Numbering;
  readonly catalog: PagedReader;
  readonly lengths: DocumentNumbers = {
    at: (document) => this.within(document, (segment, place) => segment.lengthColumn.at(place)),
  };
  readonly dictionary: Dictionary;
  private readonly firstSlots: number[] = [];
  private readonly knownNorms = new Map<SchemeName, DocumentNumbers>();

  constructor(
    readonly manifest: Manifest2,
    files: Record<string, PagedReader>,
  ) {
    const { termBlocks, runs, norms } = manifest.sections;
    this.catalog = files[catalogFile(manifest.generation)];
    this.dictionary = new Dictionary(this.catalog, this.catalog.section(termBlocks, runs));
    this.numbering = Numbering.fromStored(readNumbers(this.catalog.section(runs, norms), Uint32Array));
    if (this.numbering.count !== manifest.documents) throw this.catalog.damaged('has another count of documents');
    const isPlain = this.numbering.isPlain(sum(manifest.segments.map(({ documents }) => documents)));
    let slot = 0;
    for (const facts of manifest.segments) {
      this.firstSlots.push(slot);
      this.segments.push(new StoredSegment(facts, files, slot, isPlain ? undefined : this.numbering));
      slot += facts.documents;
    }
  }

  /** The catalog has each segment's norms together, scheme after scheme. */
  norms(scheme: SchemeName): DocumentNumbers {
    const known = this.knownNorms.get(scheme);
    if (known) return known;
    const column = new Column(this.catalog.section(this.manifest.sections.norms), Float64Array);
    const number = SCHEME_NAMES.indexOf(scheme);
    const normOf = ({ first, documents }: StoredSegment, place: number) =>
      column.at(first * SCHEME_NAMES.length + number * documents + place);
    const norms = { at: (document: number) => this.within(document, normOf) };
    this.knownNorms.set(scheme, norms);
    return norms;
  }

  find(key: Buffer): Term | undefined {
    return this.dictionary.find(key);
  }

  keysFrom(key: Buffer): Generator<[key: string, term: Term]> {
    return this.dictionary.from(key);
  }

  postings({ count, parts }: Term, limit: number): Postings {
    const room = Math.min(count, limit * parts.length);
    const [documents, tfs] = [new Int32Array(room), new Int32Array(room)];
    let filled = 0;
    let isInOrder = true;
    for (const part of parts) {
      const { postings, numbers, first } = this.segments[part.segment];
      const enough = filled + limit;
      decodePostings(postings.read(part.postingsStart, part.postingsEnd), part.count, (place, tf) => {
        const document = numbers ? numbers[place] : first + place;
        if (document < 0) return true;
        isInOrder &&= filled === 0 || documents[filled - 1] < document;
        documents[filled] = document;
        tfs[filled++] = tf;
        return filled < enough;
      });
    }
    const size = Math.min(filled, limit);
    if (isInOrder) return { documents: documents.subarray(0, size), tfs: tfs.subarray(0, size) };
    const order = Int32Array.from({ length: filled }, (_, place) => place)
      .sort((a, b) => documents[a] - documents[b])
      .subarray(0, size);
    return { documents: order.map((place) => documents[place]), tfs: order.map((place) => tfs[place]) };
  }

  id(document: number): string {
    return this.within(document, (segment, place) => segment.id(place));
  }

  title(document: number): string {
    return this.within(document, (segment, place) => segment.title(place));
  }

  text(document: number): Iterable<Buffer> {
    return this.within(document, (segment, place) => segment.text(place));
  }

  private within<Result>(document: number, read: (segment: StoredSegment, place: number) => Result): Result {
    const slot = this.numbering.slotOf(document);
    const segment = this.segments[placeAmong(this.firstSlots, slot)];
    return read(segment, slot - segment.first);
  }
}
