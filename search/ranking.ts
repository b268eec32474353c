// Scores documents a term at a time, rare terms first, in arrays that have a place for each document.
//
// Common words have the longest lists and count least. Once the terms that are left could not lift a new document into
// the top, they are looked up for the few documents still in the running, not walked through (MaxScore).
import { MIB, sum } from '../lib/units.ts';
import type { Model } from './models.ts';
import type { Index, Postings } from './store/reader.ts';
import type { Entry } from './store/table.ts';

const MOST_CACHED_POSTINGS = (128 * MIB) / 8;

/** Keeps rounding from dropping a document that would tie. */
const SAFETY = 1 + 1e-9;

export interface QueryTerm {
  term: string;
  entry: Entry;
  repeats: number;
  isRequired: boolean;
}

export interface Scored {
  document: number;
  score: number;
}

export interface Selection {
  terms: QueryTerm[];
  excluded: Entry[];
  /** A document needs none of the terms. */
  matchesAll: boolean;
  /** Only this many of the best will be asked for, if that is known. */
  limit?: number;
}

/** Each term adds 1 to a document's marks, and a required term this. */
const REQUIRED = 2 ** 16;
export const MOST_QUERY_TERMS = 2 ** 14;

export class Ranking {
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly marks: Int32Array;
  /** After `score`: the matching documents, and their scores at the same places. */
  private readonly matches: Int32Array;
  private readonly scores: Float64Array;
  private matchCount = 0;
  /** Queries in a batch share their common words. */
  private readonly cache = new Map<string, Postings>();
  private cachedPostings = 0;

  /** `boosts` multiply the scores, by document. */
  constructor(
    private readonly index: Index,
    private readonly model: Model,
    private readonly boosts?: Float64Array,
  ) {
    const count = index.manifest.documents;
    this.sums = new Float64Array(count);
    this.squares = new Float64Array(model.idfOfSquares ? count : 0);
    this.marks = new Int32Array(count);
    this.matches = new Int32Array(count + 1);
    this.scores = new Float64Array(count);
  }

  score({ terms, excluded, matchesAll, limit }: Selection): void {
    const { model, marks } = this;
    this.matchCount = 0;
    if (matchesAll) {
      marks.fill(1);
      for (; this.matchCount < marks.length; this.matchCount++) this.matches[this.matchCount] = this.matchCount;
    }
    const ordered = terms.toSorted((a, b) => a.entry.count - b.entry.count);
    const isPlain = !this.boosts && excluded.length === 0 && !terms.some(({ isRequired }) => isRequired);
    const ceilings = ordered.map((term) =>
      isPlain && limit && model.ceiling ? this.timesOf(term) * model.ceiling(term.entry.count) : Infinity,
    );
    let isClosed = false;
    for (const [at, term] of ordered.entries()) {
      if (ceilings[at] < Infinity && term.entry.count > this.matchCount) {
        isClosed = this.dropHopeless(limit as number, sum(ceilings.slice(at))) || isClosed;
      }
      if (isClosed) this.addToMatches(term);
      else this.add(term);
    }
    for (const entry of excluded) {
      for (const document of this.index.postings(entry).documents) if (marks[document] > 0) marks[document] = -1;
    }
    this.finish(terms);
  }

  private timesOf({ repeats }: QueryTerm): number {
    return this.model.countsRepeats ? repeats : 1;
  }

  private add(term: QueryTerm): void {
    const { documents, tfs } = this.postingsOf(term);
    const { sums, marks, matches, squares } = this;
    const contribution = this.model.contribution(term.entry.count);
    const times = this.timesOf(term);
    const mark = term.isRequired ? REQUIRED : 1;
    let count = this.matchCount;
    for (let index = 0; index < documents.length; index++) {
      const document = documents[index];
      if (marks[document] === 0) matches[count++] = document;
      marks[document] += mark;
      sums[document] += times * contribution(tfs[index], document);
    }
    this.matchCount = count;
    const idf = this.model.idfOfSquares?.(term.entry.count);
    if (idf) for (let index = 0; index < tfs.length; index++) squares[documents[index]] += (tfs[index] * idf) ** 2;
  }

  private addToMatches(term: QueryTerm): void {
    const partOf = this.partsOf(term);
    for (const document of this.matches.subarray(0, this.matchCount)) this.sums[document] += partOf(document);
  }

  /** Drops the documents that `reach` more could not bring into the top. True if that holds for unseen ones too. */
  private dropHopeless(limit: number, reach: number): boolean {
    const { sums, marks, matches, scores } = this;
    let ahead = 0;
    for (let index = 0; index < this.matchCount; index++) {
      scores[index] = sums[matches[index]];
      if (scores[index] > reach * SAFETY) ahead++;
    }
    if (ahead < limit) return false;
    const last = this.best(limit)[limit - 1].score;
    let kept = 0;
    for (let index = 0; index < this.matchCount; index++) {
      const document = matches[index];
      if ((scores[index] + reach) * SAFETY >= last) matches[kept++] = document;
      else {
        sums[document] = 0;
        marks[document] = 0;
      }
    }
    this.matchCount = kept;
    return true;
  }

  /** Keeps the documents that qualify, and clears the arrays for the next query. */
  private finish(terms: QueryTerm[]): void {
    const { sums, squares, marks, matches, scores, boosts } = this;
    const least = REQUIRED * terms.filter(({ isRequired }) => isRequired).length;
    const divisor = this.model.divisor?.(terms.map(({ entry }) => entry.count));
    let kept = 0;
    for (let index = 0; index < this.matchCount; index++) {
      const document = matches[index];
      if (marks[document] >= least) {
        let score = sums[document];
        // Rounding can take a cosine just past 1.
        if (divisor && score > 0)
          score = Math.min(1, score / divisor(document, squares.length > 0 ? squares[document] : 0));
        scores[kept] = boosts ? score * boosts[document] : score;
        matches[kept++] = document;
      }
      sums[document] = 0;
      marks[document] = 0;
      if (squares.length > 0) squares[document] = 0;
    }
    this.matchCount = kept;
  }

  /** By score, falling, then in input order. */
  best(limit: number): Scored[] {
    const { matches, scores } = this;
    const inOrder = (found: Scored[]) =>
      found.sort((a, b) => b.score - a.score || a.document - b.document).slice(0, limit);
    let found: Scored[] = [];
    let last = { score: -1, document: 0 };
    for (let index = 0; index < this.matchCount; index++) {
      const score = scores[index];
      if (score < last.score || (score === last.score && matches[index] > last.document)) continue;
      if (found.push({ document: matches[index], score }) < 2 * limit + 16) continue;
      found = inOrder(found);
      last = found[limit - 1];
    }
    return inOrder(found);
  }

  /** Each term's part of a document's score. The parts add up to it. */
  shares(terms: QueryTerm[], { document, score }: Scored): number[] {
    const parts = terms.map((term) => this.partsOf(term)(document));
    const total = sum(parts);
    return parts.map((part) => (part === 0 ? 0 : score * (part / total)));
  }

  /** What the term adds to any one document. */
  private partsOf(term: QueryTerm): (document: number) => number {
    const { documents, tfs } = this.postingsOf(term);
    const contribution = this.model.contribution(term.entry.count);
    const times = this.timesOf(term);
    return (document) => {
      let low = 0;
      for (let high = documents.length; low < high; ) {
        const middle = (low + high) >>> 1;
        if (documents[middle] < document) low = middle + 1;
        else high = middle;
      }
      return low < documents.length && documents[low] === document ? times * contribution(tfs[low], document) : 0;
    };
  }

  private postingsOf({ term, entry }: QueryTerm): Postings {
    let postings = this.cache.get(term);
    if (postings) return postings;
    if (this.cachedPostings > MOST_CACHED_POSTINGS) {
      this.cache.clear();
      this.cachedPostings = 0;
    }
    postings = this.index.postings(entry);
    // An entry costs as much as some postings do.
    this.cachedPostings += entry.count + 50;
    this.cache.set(term, postings);
    return postings;
  }
}
