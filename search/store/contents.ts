// What an index holds, in either format.
import type { SchemeName } from '../../algorithms/postings/weights.ts';
import type { PagedReader } from './paged-file.ts';

export type Field = 'text' | 'title';

/** Where a term's lists lie in one segment's files. */
export interface TermPart {
  /** Its place among the index's segments. */
  segment: number;
  /** Of postings, with those of removed documents. */
  count: number;
  postingsStart: number;
  postingsEnd: number;
  positionsStart: number;
  positionsEnd: number;
}

export interface Term {
  /** Its df. */
  readonly count: number;
  readonly parts: TermPart[];
}

export interface Postings {
  documents: Int32Array;
  tfs: Int32Array;
}

/** A number for each document. */
export interface DocumentNumbers {
  at(document: number): number;
}

/** Its own documents are counted from 0, with those that have been removed. */
export interface Segment {
  readonly documents: number;
  /** The number in the index of its first document, unless it has `numbers`. */
  readonly first: number;
  /** After an update: each document's number in the index, or -1 if it has been removed. The others rise. */
  readonly numbers: Int32Array | undefined;
  readonly lengths: Uint32Array;
  readonly postings: PagedReader;
  readonly positions: PagedReader;
}

/** Keys are terms as `keyOf` spells them. */
export interface Contents {
  readonly segments: Segment[];
  readonly lengths: DocumentNumbers;
  norms(scheme: SchemeName): DocumentNumbers;
  find(key: Buffer): Term | undefined;
  /** In byte order, from the first that is not less than `key`. */
  keysFrom(key: Buffer): Generator<[key: string, term: Term]>;
  postings(term: Term, limit: number): Postings;
  id(document: number): string;
  title(document: number): string;
  /** Each chunk is valid until any next one is asked for. */
  text(document: number): Iterable<Buffer>;
}
