// Narrows a set of slots to those that match a tree of clauses.
import { allocate, create } from './arena';
import { addHolders, isAddingCheap, keepHolders, nextHolder } from './holders';
import { List } from './lists';
import { holdsPhrase, Word } from './phrases';
import { clear, intersect, nextIn, remove, SET_BYTES, sizeOf, spend, subtract, unite, windowStart } from './window';

/** For an index without positions. */
declare function textHoldsPhrase(phrase: i32, slot: i32): bool;

const TEXT_EFFORT = 50_000;

/** Phrases are dear, so they are first judged by their words alone. `not` turns the one guess into the other. */
export const POSSIBLY = 1;
export const EXACTLY = 0;
const SURELY = -1;

enum Kind {
  Term,
  Phrase,
  And,
  Or,
  Not,
}

@unmanaged
export class Clause {
  kind: Kind;
  /** The next of its parent's clauses. */
  next: Clause | null;
  clauses: Clause | null;
  list: List;
  /** A phrase has words, or else the driver's number for it. */
  words: Word | null;
  phrase: i32;
  /** Two sets to work in. */
  sets: usize;
}

function createClause(kind: Kind, clauses: Clause | null, next: Clause | null): Clause {
  const clause = create<Clause>();
  clause.kind = kind;
  clause.clauses = clauses;
  clause.next = next;
  if (kind === Kind.Or || kind === Kind.Not) clause.sets = allocate(2 * SET_BYTES);
  return clause;
}

export function termClause(list: List, next: Clause | null): Clause {
  const clause = createClause(Kind.Term, null, next);
  clause.list = list;
  return clause;
}

/** `terms` are clauses for those of its words that have lists. */
export function phraseClause(terms: Clause | null, words: Word | null, phrase: i32, next: Clause | null): Clause {
  const clause = createClause(Kind.Phrase, terms, next);
  clause.words = words;
  clause.phrase = phrase;
  return clause;
}

export function andClause(clauses: Clause | null, next: Clause | null): Clause {
  return createClause(Kind.And, clauses, next);
}

export function orClause(clauses: Clause | null, next: Clause | null): Clause {
  return createClause(Kind.Or, clauses, next);
}

export function notClause(clause: Clause, next: Clause | null): Clause {
  return createClause(Kind.Not, clause, next);
}

function keepPhrase(clause: Clause, set: usize): void {
  const words = clause.words;
  for (let offset = nextIn(set, 0); offset >= 0; offset = nextIn(set, offset + 1)) {
    const slot = windowStart + offset;
    if (!words) spend(TEXT_EFFORT);
    if (!(words ? holdsPhrase(words, slot) : textHoldsPhrase(clause.phrase, slot))) remove(set, offset);
  }
}

function keepAll(first: Clause | null, set: usize, size: i32, certainty: i32): i32 {
  let clause = first;
  while (clause && size > 0) {
    size = narrow(clause, set, size, certainty);
    clause = clause.next;
  }
  return size;
}

function keepAny(parent: Clause, set: usize, size: i32, certainty: i32): void {
  const found = parent.sets;
  const open = found + SET_BYTES;
  clear(found);
  let clause = parent.clauses;
  while (clause) {
    if (clause.kind === Kind.Term && isAddingCheap(clause.list, size)) addHolders(clause.list, found);
    else {
      subtract(open, set, found);
      narrow(clause, open, sizeOf(open), certainty);
      unite(found, open);
    }
    clause = clause.next;
  }
  intersect(set, found);
}

function keepOthers(parent: Clause, set: usize, size: i32, certainty: i32): void {
  const matching = parent.sets;
  clear(matching);
  unite(matching, set);
  keepAll(parent.clauses, matching, size, -certainty);
  subtract(set, set, matching);
}

/** No slot from this one to the result can match. Where all clauses must, the rarest is the first, and it is asked. */
export function nextPossible(clause: Clause, slot: i32): i32 {
  if (clause.kind === Kind.Term) return clause.list.bits ? slot : nextHolder(clause.list, slot);
  const first = clause.clauses;
  return first && (clause.kind === Kind.And || clause.kind === Kind.Phrase) ? nextPossible(first, slot) : slot;
}

/** Takes the size of the set, and returns its new size. */
export function narrow(clause: Clause, set: usize, size: i32, certainty: i32): i32 {
  if (size === 0) return 0;
  spend(64);
  if (clause.kind === Kind.And) return keepAll(clause.clauses, set, size, certainty);
  if (clause.kind === Kind.Term) keepHolders(clause.list, set, size);
  else if (clause.kind === Kind.Or) keepAny(clause, set, size, certainty);
  else if (clause.kind === Kind.Not) keepOthers(clause, set, size, certainty);
  else if (certainty === SURELY) clear(set);
  else {
    const left = keepAll(clause.clauses, set, size, certainty);
    if (left === 0 || certainty === POSSIBLY) return left;
    keepPhrase(clause, set);
  }
  return sizeOf(set);
}
