// What a query asks of the index, once its text has been understood.

export type Field = 'text' | 'title';

/** Decides which documents match. An `and` of nothing matches all of them, and an `or` of nothing none. */
export type Clause =
  | { kind: 'term'; term: string; field?: Field }
  /** Consecutive words, as `placesIn` gives them, dropped ones too. */
  | { kind: 'phrase'; places: string[]; field?: Field }
  | { kind: 'and' | 'or'; clauses: Clause[] }
  | { kind: 'not'; clause: Clause };

/** A term of the text that adds to the score of each matching document that holds it. */
export interface ScoringTerm {
  term: string;
  /** How often the query gives it, by default once. Only BM25 counts repeats. */
  repeats?: number;
  /** Multiplies its contribution under every model. It is above 0, and by default 1. */
  weight?: number;
}

export interface Selection {
  /** Each term once. Those that no document holds are ignored. */
  terms: ScoringTerm[];
  /** By default, a document matches if it holds any of `terms`. One that matches and holds none scores 0. */
  match?: Clause;
}

export interface Scored {
  /** Its number in input order. */
  document: number;
  score: number;
}
