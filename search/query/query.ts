import type { Clause, ScoringTerm, Selection } from '../selection.ts';
import type { Phrase } from './phrase.ts';
import type { Words } from './tokens.ts';

/** What a list of words and operators asks of a document. */
export interface Conditions {
  required: Clause[];
  /** If nothing is required, one of these must hold. */
  optional: Clause[];
  excluded: Clause[];
}

/** A query whose words have been looked up in an index. */
export interface Query extends Conditions {
  text: string;
  /** The terms that score, in order of first use. */
  terms: Map<string, ScoringTerm>;
  /** Those among them that stand for a `prefix*` or a `word~`, or came from other documents. */
  added: Set<string>;
  /** How many of its words some document holds. */
  knownWords: number;
  /** Those that the best sentence should hold. */
  phrases: Phrase[];
  /** What was quoted with signs, such as `C++`. */
  signs: RegExp[];
  /** Words outside phrases that the index's options drop. */
  dropped: string[];
  /** Terms that no document holds, and each `prefix*` or `word~` that stands for none. */
  unknown: string[];
  /** The parts of the text that hold unknown terms. */
  doubtful: Words[];
  /** Where the search does less than the query asks. */
  notes: string[];
  /** A document that is no hit: the one that others should be like. */
  without?: number;
  /** The word that a half-typed one was taken for. */
  completed?: string;
}

export function emptyQuery(text: string): Query {
  return {
    text,
    required: [],
    optional: [],
    excluded: [],
    terms: new Map(),
    added: new Set(),
    knownWords: 0,
    phrases: [],
    signs: [],
    dropped: [],
    unknown: [],
    doubtful: [],
    notes: [],
  };
}

export function joinClauses(kind: 'and' | 'or', clauses: Clause[]): Clause {
  return clauses.length === 1 ? clauses[0] : { kind, clauses };
}

export function clauseOf({ required, optional, excluded }: Conditions): Clause {
  const wanted = required.length > 0 || optional.length === 0 ? required : [joinClauses('or', optional)];
  if (excluded.length === 0) return joinClauses('and', wanted);
  return joinClauses('and', [...wanted, ...excluded.map((clause) => ({ kind: 'not' as const, clause }))]);
}

/** A query that only excludes finds nothing. */
export function asksForSomething({ required, optional }: Conditions): boolean {
  return required.length + optional.length > 0;
}

function isAnyWord(clause: Clause): boolean {
  return clause.kind === 'or' ? clause.clauses.every(isAnyWord) : clause.kind === 'term' && clause.field !== 'title';
}

/** Whether any one of the query's terms makes a hit, exclusions aside. */
function isOpen({ required, optional }: Conditions): boolean {
  return required.length === 0 && optional.every(isAnyWord);
}

export function selectionOf(query: Query): Selection {
  const terms = [...query.terms.values()];
  if (!asksForSomething(query)) return { terms: [] };
  return isOpen(query) && query.excluded.length === 0 ? { terms } : { terms, match: clauseOf(query) };
}

/** The query with other scoring terms. New ones bring in new documents, unless its operators say which ones match. */
export function withTerms(query: Query, weights: Map<string, number>): Query {
  const fresh = [...weights.keys()].filter((term) => !query.terms.has(term));
  return {
    ...query,
    terms: new Map(Array.from(weights, ([term, weight]) => [term, { term, weight }])),
    added: new Set([...query.added, ...fresh]),
    optional: query.optional.concat(isOpen(query) ? fresh.map((term) => ({ kind: 'term', term })) : []),
  };
}
