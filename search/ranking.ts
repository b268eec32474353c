// Scores documents a term at a time, in arrays that have a place for each document.
import { MIB } from '../lib/units.ts';
import type { Model } from './models.ts';
import type { Index, Postings } from './store/reader.ts';
import type { Entry } from './store/table.ts';

const MOST_CACHED_POSTINGS = (128 * MIB) / 16;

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

interface Contributions extends Postings {
  values: Float64Array;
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
  /** Queries in a batch share their common words, which have the long lists. */
  private readonly cache = new Map<string, Contributions>();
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

  /** With `matchesAll`, a document needs none of the terms. */
  score(terms: QueryTerm[], excluded: Entry[], matchesAll: boolean): void {
    this.matchCount = 0;
    if (matchesAll) {
      this.marks.fill(1);
      for (; this.matchCount < this.marks.length; this.matchCount++) this.matches[this.matchCount] = this.matchCount;
    }
    for (const term of terms) this.add(term);
    for (const entry of excluded) {
      for (const document of this.index.postings(entry).documents)
        if (this.marks[document] > 0) this.marks[document] = -1;
    }
    this.finish(terms);
  }

  private add(term: QueryTerm): void {
    const { documents, tfs, values } = this.contributionsOf(term);
    const { sums, marks, matches, squares } = this;
    const times = this.model.countsRepeats ? term.repeats : 1;
    const mark = term.isRequired ? REQUIRED : 1;
    let count = this.matchCount;
    for (let index = 0; index < documents.length; index++) {
      const document = documents[index];
      const marked = marks[document];
      sums[document] += times * values[index];
      marks[document] = marked + mark;
      // Keeps the document only if it is new, without a branch.
      matches[count] = document;
      count += (marked - 1) >>> 31;
    }
    this.matchCount = count;
    const idf = this.model.idfOfSquares?.(term.entry.count);
    if (idf) for (let index = 0; index < tfs.length; index++) squares[documents[index]] += (tfs[index] * idf) ** 2;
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
    const parts = terms.map((term) => {
      const { documents, values } = this.contributionsOf(term);
      return (values[documents.indexOf(document)] ?? 0) * (this.model.countsRepeats ? term.repeats : 1);
    });
    const total = parts.reduce((sum, part) => sum + part, 0);
    return parts.map((part) => (part === 0 ? 0 : score * (part / total)));
  }

  private contributionsOf({ term, entry }: QueryTerm): Contributions {
    const cached = this.cache.get(term);
    if (cached) return cached;
    const { documents, tfs } = this.index.postings(entry);
    const contribution = this.model.contribution(entry.count);
    const values = new Float64Array(entry.count);
    for (let index = 0; index < values.length; index++) values[index] = contribution(tfs[index], documents[index]);
    if (this.cachedPostings > MOST_CACHED_POSTINGS) {
      this.cache.clear();
      this.cachedPostings = 0;
    }
    // An entry costs as much as some postings do.
    this.cachedPostings += entry.count + 50;
    this.cache.set(term, { documents, tfs, values });
    return { documents, tfs, values };
  }
}
