import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { SchemeName } from '../../algorithms/postings/weights.ts';
import { errorCode } from '../../lib/errors.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import type { Contents, DocumentNumbers, Field, Postings, Segment, Term } from './contents.ts';
import { Format1 } from './format-1.ts';
import { Format2 } from './format-2.ts';
import { keyOf } from './keys.ts';
import { damagedIndex, filesOf, type Manifest, readManifest } from './manifest.ts';
import { type FileFacts, PagedReader } from './paged-file.ts';
import { readSources } from './sources.ts';

export type { Field, Postings, Segment, Term, TermPart } from './contents.ts';

const MOST_REMEMBERED_TERMS = 200_000;

/** The least that a term can start with. */
const FIRST_TERM = '!';

export function openFile(folder: string, name: string, facts: FileFacts): PagedReader {
  const damaged = (fault: string) => damagedIndex(folder, name, fault);
  try {
    return new PagedReader(join(folder, name), facts, damaged);
  } catch (error) {
    throw errorCode(error) === 'ENOENT' ? damaged('is missing') : error;
  }
}

/** An update may remove files between the reading of the manifest and their opening. The new manifest is then read. */
function openIndex(folder: string): { manifest: Manifest; files: Record<string, PagedReader>; contents: Contents } {
  for (let manifest = readManifest(folder); ; ) {
    const files: Record<string, PagedReader> = {};
    try {
      for (const name of filesOf(manifest)) files[name] = openFile(folder, name, manifest.files[name]);
      const contents = manifest.version === 1 ? new Format1(manifest, files) : new Format2(manifest, files);
      return { manifest, files, contents };
    } catch (error) {
      for (const file of Object.values(files)) file.close();
      const latest = readManifest(folder);
      if (JSON.stringify(latest) === JSON.stringify(manifest)) throw error;
      manifest = latest;
    }
  }
}

/**
 * An index on disk, in either format. It reads, and checks, only the pages that are asked for. Documents are numbered in
 * input order, after an update too. All files are opened at once, so that replacing the index does not disturb a reader.
 */
export class Index {
  readonly manifest: Manifest;
  readonly contents: Contents;
  readonly segments: Segment[];
  readonly lengths: DocumentNumbers;
  /** Format 1 has none, and its postings have a layout of their own: only `postings` reads them. */
  readonly hasPositions: boolean;
  readonly hasTitles: boolean;
  private readonly files: PagedReader[];
  private readonly remembered = { text: new Map<string, Term | null>(), title: new Map<string, Term | null>() };

  constructor(readonly folder: string) {
    const { manifest, files, contents } = openIndex(folder);
    this.manifest = manifest;
    this.files = Object.values(files);
    this.contents = contents;
    this.segments = contents.segments;
    this.lengths = contents.lengths;
    this.hasPositions = manifest.version === 2;
    this.hasTitles = manifest.version === 2 && manifest.segments.some(({ titles }) => titles > 0);
  }

  norms(scheme: SchemeName): DocumentNumbers {
    return this.contents.norms(scheme);
  }

  /** A word that the word options drop is found behind DROPPED_MARK, if the index has positions. */
  findTerm(term: string, field: Field = 'text'): Term | undefined {
    const remembered = this.remembered[field];
    let found = remembered.get(term);
    if (found === undefined) {
      if (remembered.size === MOST_REMEMBERED_TERMS) remembered.clear();
      found = this.contents.find(Buffer.from(keyOf(term, field))) ?? null;
      remembered.set(term, found);
    }
    return found ?? undefined;
  }

  /** In byte order, from the first term that is not less than `start`. */
  *termsFrom(start = '', field: Field = 'text'): Generator<[term: string, entry: Term]> {
    const prefix = keyOf('', field);
    const first = Buffer.from(keyOf(start < FIRST_TERM ? FIRST_TERM : start, field));
    for (const [key, term] of this.contents.keysFrom(first)) {
      if (!key.startsWith(prefix)) return;
      yield [unescapeField(key.slice(prefix.length)), term];
    }
  }

  *termsStarting(prefix: string, limit = Infinity, field: Field = 'text'): Generator<[term: string, entry: Term]> {
    let count = 0;
    for (const found of this.termsFrom(prefix, field)) {
      if (count++ === limit || !found[0].startsWith(prefix)) return;
      yield found;
    }
  }

  terms(): Generator<[term: string, entry: Term]> {
    return this.termsFrom();
  }

  /** The first `limit` of them, in the order of the documents. */
  postings(term: Term, limit = Infinity): Postings {
    return this.contents.postings(term, limit);
  }

  id(document: number): string {
    return this.contents.id(document);
  }

  /** The first document with this id. It looks through all ids. */
  numberOf(id: string): number | undefined {
    for (let document = 0; document < this.manifest.documents; document++) {
      if (this.id(document) === id) return document;
    }
    return undefined;
  }

  /** The empty string if it has none. */
  title(document: number): string {
    return this.contents.title(document);
  }

  /** In portions, since a document may be larger than a string can be. */
  *text(document: number): Generator<string> {
    const decoder = new StringDecoder();
    for (const chunk of this.contents.text(document)) yield decoder.write(chunk);
  }

  /** Checks every page. */
  verify(): void {
    // This file is not held open, so it comes first, before an update can remove it.
    if (this.manifest.version === 2) readSources(this.folder, this.manifest);
    for (const file of this.files) for (const _ of file.chunks());
  }

  close(): void {
    for (const file of this.files.splice(0)) file.close();
  }
}
