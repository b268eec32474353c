// Looks up a selection's terms, drops what cannot match, and puts the clauses in the order in which they cost least.
import { termsOf } from '../query/phrase.ts';
import type { Clause, Field, Selection } from '../selection.ts';
import type { Index, Term } from '../store/reader.ts';
import type { Work } from '../work.ts';

const LOOK_UPS_AT_ONCE = 200;

/** A clause whose terms have been found. `size` estimates how many documents match it. */
export type Filter = { size: number } & (
  | { kind: 'term'; entry: Term }
  /** Its words that have lists, the rarest first. */
  | { kind: 'phrase'; words: { entry: Term; place: number }[]; places: string[] }
  | { kind: 'and' | 'or' | 'not'; filters: Filter[] }
);

export interface PlannedTerm {
  entry: Term;
  repeats: number;
  weight: number;
  /** Its place among the selection's terms. */
  place: number;
}

export interface Plan {
  /** Those that some document holds, in the selection's order. */
  terms: PlannedTerm[];
  /** Whether a document must hold one of them, which lets the terms lead the search. */
  needsTerm: boolean;
  /** What else it must match. */
  filter?: Filter;
  /** Every term that is named above, and whether its positions are needed. */
  needs: Map<Term, { entry: Term; needsPositions: boolean }>;
  /** Of terms and filters together. */
  partCount: number;
  hasPhrases: boolean;
}

const NOTHING: Filter = { kind: 'or', filters: [], size: 0 };

function termFilter(entry: Term): Filter {
  return { kind: 'term', entry, size: entry.count };
}

/** What a filter joins in this way. One of another kind stands alone. */
function partsOf(filter: Filter, kind: 'and' | 'or'): Filter[] {
  return filter.kind === kind ? filter.filters : [filter];
}

function joined(kind: 'and' | 'or', parts: Filter[]): Filter {
  if (parts.length === 1) return parts[0];
  const filters = parts.flatMap((part) => partsOf(part, kind));
  if (filters.length === 1) return filters[0];
  if (kind === 'or') return { kind, filters, size: filters.reduce((total, { size }) => total + size, 0) };
  filters.sort((a, b) => (a.size < b.size ? -1 : Number(a.size > b.size)));
  const size = filters[0]?.size ?? Infinity;
  return size === 0 ? NOTHING : { kind, filters, size };
}

class Planner {
  readonly plan: Plan = { terms: [], needsTerm: true, needs: new Map(), partCount: 0, hasPhrases: false };
  private lookUpsAtPause = 0;

  constructor(private readonly index: Index) {}

  get mustPause(): boolean {
    if (this.plan.partCount - this.lookUpsAtPause < LOOK_UPS_AT_ONCE) return false;
    this.lookUpsAtPause = this.plan.partCount;
    return true;
  }

  find(term: string, field?: Field, needsPositions = false): Term | undefined {
    const { needs } = this.plan;
    const entry = this.index.findTerm(term, field);
    if (entry && (needsPositions || !needs.has(entry))) needs.set(entry, { entry, needsPositions });
    this.plan.partCount++;
    return entry;
  }

  *filterOf(clause: Clause): Work<Filter> {
    if (this.mustPause) yield;
    if (clause.kind === 'term') return this.termFilter(clause.term, clause.field);
    this.plan.partCount++;
    if (clause.kind === 'phrase') return this.phraseFilter(clause.places, clause.field);
    if (clause.kind === 'not') return { kind: 'not', filters: [yield* this.filterOf(clause.clause)], size: Infinity };
    const filters: Filter[] = [];
    for (const part of clause.clauses) filters.push(yield* this.filterOf(part));
    return joined(clause.kind, filters);
  }

  private termFilter(term: string, field?: Field): Filter {
    const entry = this.find(term, field);
    return entry ? termFilter(entry) : NOTHING;
  }

  private phraseFilter(places: string[], field?: Field): Filter {
    const { hasPositions } = this.index;
    if (places.length === 0) return joined('and', []);
    if (field === 'title' && !hasPositions) return NOTHING;
    const listed = hasPositions ? places : termsOf(places);
    if (places.length === 1 && listed.length === 1) return this.termFilter(places[0], field);
    const words: { entry: Term; place: number }[] = [];
    for (const term of listed) {
      const entry = this.find(term, field, hasPositions);
      if (!entry) return NOTHING;
      words.push({ entry, place: words.length });
    }
    words.sort((a, b) => a.entry.count - b.entry.count);
    this.plan.hasPhrases = true;
    return { kind: 'phrase', words, places, size: words[0]?.entry.count ?? Infinity };
  }
}

/** Whether the filter asks for any of these terms, and for nothing else. */
function isAnyOf(filter: Filter, terms: PlannedTerm[]): boolean {
  const parts = partsOf(filter, 'or');
  if (parts.length < terms.length || parts.some(({ kind }) => kind !== 'term')) return false;
  const entries = new Set(parts.map((part) => part.kind === 'term' && part.entry));
  return entries.size === terms.length && terms.every(({ entry }) => entries.has(entry));
}

/** All that a document must match. */
export function wholeFilter({ terms, needsTerm, filter }: Plan): Filter {
  const demands = filter ? [filter] : [];
  if (needsTerm)
    demands.push(
      joined(
        'or',
        terms.map(({ entry }) => termFilter(entry)),
      ),
    );
  return joined('and', demands);
}

export function* planOf(index: Index, { terms, match }: Selection): Work<Plan> {
  const planner = new Planner(index);
  const { plan } = planner;
  for (let place = 0; place < terms.length; place++) {
    if (planner.mustPause) yield;
    const { term, repeats = 1, weight = 1 } = terms[place];
    const entry = planner.find(term);
    if (entry) plan.terms.push({ entry, repeats, weight, place });
  }
  if (!match) return plan;
  const demands = partsOf(yield* planner.filterOf(match), 'and');
  const others = demands.filter((demand) => !isAnyOf(demand, plan.terms));
  plan.needsTerm = others.length < demands.length;
  if (others.length > 0 || !plan.needsTerm) plan.filter = joined('and', others);
  return plan;
}
