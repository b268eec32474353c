// Narrows a set of slots to those that match a tree of clauses.
import { allocate, beside, create } from './arena';
import { blockFrom, countBefore, indexIn, slotsOf } from './blocks';
import { List } from './lists';
import { holdsPhrase, Word } from './phrases';
import {
  add,
  clear,
  intersect,
  isWalkCheaper,
  nextIn,
  remove,
  SET_BYTES,
  sizeOf,
  spend,
  subtract,
  unite,
  windowEnd,
  windowStart,
} from './window';

/** A set. */
declare const holders: usize;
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

function addHolders(list: List, set: usize): void {
  const start = windowStart;
  for (let block = blockFrom(list, start); block.first < windowEnd; block = beside(block, 1)) {
    const slots = slotsOf(block);
    const end = slots + 4 * countBefore(block, slots, windowEnd);
    for (let at = slots + 4 * countBefore(block, slots, start); at < end; at += 4) add(set, load<i32>(at) - start);
  }
  spend(16);
}

function keepHolders(list: List, set: usize, size: i32): void {
  if (isWalkCheaper(list.count, size)) {
    clear(holders);
    addHolders(list, holders);
    intersect(set, holders);
    return;
  }
  for (let offset = nextIn(set, 0); offset >= 0; offset = nextIn(set, offset + 1)) {
    const slot = windowStart + offset;
    if (indexIn(blockFrom(list, slot), slot) < 0) remove(set, offset);
  }
}

function keepPhrase(clause: Clause, set: usize): void {
  const words = clause.words;
  for (let offset = nextIn(set, 0); offset >= 0; offset = nextIn(set, offset + 1)) {
    const slot = windowStart + offset;
    if (!words) spend(TEXT_EFFORT);
    if (!(words ? holdsPhrase(words, slot) : textHoldsPhrase(clause.phrase, slot))) remove(set, offset);
  }
}

function keepAll(first: Clause | null, set: usize, certainty: i32): void {
  let clause = first;
  while (clause) {
    narrow(clause, set, certainty);
    clause = clause.next;
  }
}

function keepAny(parent: Clause, set: usize, size: i32, certainty: i32): void {
  const found = parent.sets;
  const open = found + SET_BYTES;
  clear(found);
  let clause = parent.clauses;
  while (clause) {
    if (clause.kind === Kind.Term && isWalkCheaper(clause.list.count, size)) addHolders(clause.list, found);
    else {
      subtract(open, set, found);
      narrow(clause, open, certainty);
      unite(found, open);
    }
    clause = clause.next;
  }
  intersect(set, found);
}

function keepOthers(parent: Clause, set: usize, certainty: i32): void {
  const matching = parent.sets;
  clear(matching);
  unite(matching, set);
  keepAll(parent.clauses, matching, -certainty);
  subtract(set, set, matching);
}

export function narrow(clause: Clause, set: usize, certainty: i32): void {
  const size = sizeOf(set);
  spend(32 + size);
  if (size === 0) return;
  if (clause.kind === Kind.Term) keepHolders(clause.list, set, size);
  else if (clause.kind === Kind.And) keepAll(clause.clauses, set, certainty);
  else if (clause.kind === Kind.Or) keepAny(clause, set, size, certainty);
  else if (clause.kind === Kind.Not) keepOthers(clause, set, certainty);
  else if (certainty === SURELY) clear(set);
  else {
    keepAll(clause.clauses, set, certainty);
    if (certainty === EXACTLY) keepPhrase(clause, set);
  }
}
