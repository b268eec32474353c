// One query's records in the kernel, and its runs. The lists that it needs must have been read.
import { sum } from '../../lib/units.ts';
import type { Model } from '../models.ts';
import type { Scored } from '../selection.ts';
import type { Term } from '../store/reader.ts';
import type { Arena, Callbacks } from './arena.ts';
import { type Filter, type Plan, type PlannedTerm, wholeFilter } from './plan.ts';
import type { TextPhrases } from './text-phrases.ts';

/** In the kernel's steps: a few milliseconds. */
const SLICE_EFFORT = 500_000;
/** Every part costs something in every window, however narrow. A query with many gets longer slices, not more windows. */
const EFFORT_BY_PART = 200;

/** More than the records of a filter take with its two sets, or those of a scoring term. */
const PART_BYTES = 1200;
const HIT_BYTES = 16;

export function evaluationBytes({ partCount }: Plan, limit: number): number {
  return PART_BYTES * (partCount + 2) + HIT_BYTES * limit;
}

const rareFirst = (a: PlannedTerm, b: PlannedTerm) => a.entry.count - b.entry.count;

export class Evaluation implements Callbacks {
  /** Set by the models that make the kernel ask. */
  contributionOf!: Callbacks['contributionOf'];
  divisorOf!: Callbacks['divisorOf'];
  private readonly run: Arena['kernel']['run'];
  private readonly phrases: string[][] = [];
  private readonly start: number;
  private end: number;
  /** Addresses of its records. */
  private query = 0;
  private heap = 0;
  private clause = 0;

  /** `texts` are for an index without positions. */
  constructor(
    private readonly arena: Arena,
    private readonly plan: Plan,
    private readonly bytes: number,
    private readonly texts?: TextPhrases,
  ) {
    this.run = arena.kernel.run;
    this.start = this.end = this.run.allocate(0);
  }

  textHoldsPhrase(phrase: number, slot: number): boolean {
    return (this.texts as TextPhrases).holds(slot, this.phrases[phrase]);
  }

  /** Gives the room back, unless another query has come after it. */
  close(): void {
    if (this.run.release(this.start, this.end)) this.arena.room += this.bytes;
  }

  /** Unless it `checksPhrases`, the hits are those that would match if their phrases turned out well. */
  startRanking(model: Model, limit: number, checksPhrases: boolean): void {
    const { run, plan } = this;
    let lead = 0;
    let check = 0;
    if (plan.needsTerm && (checksPhrases || !plan.hasPhrases)) check = plan.filter ? this.clauseOf(plan.filter) : 0;
    else {
      lead = this.clauseOf(wholeFilter(plan));
      if (plan.hasPhrases && checksPhrases) check = lead;
    }
    const scorer = this.scorerOf(model);
    // Sums are added up in this order. Equal counts keep the query's.
    for (const term of plan.terms.toSorted(rareFirst)) this.addTerm(scorer, model, term);
    this.heap = run.createHits(limit);
    this.query = run.createQuery(lead, check, this.heap, scorer, model.divisor ? 1 : 0);
    this.end = run.allocate(0);
  }

  startCounting(): void {
    this.clause = this.clauseOf(wholeFilter(this.plan));
    this.query = this.run.createQuery(this.clause, 0, 0, 0, 0);
    this.end = this.run.allocate(0);
  }

  /** Does a slice of the work, and returns whether that was the last. */
  advance(): boolean {
    this.arena.callbacks = this;
    return this.run.runSlice(this.query, SLICE_EFFORT + EFFORT_BY_PART * this.plan.partCount) !== 0;
  }

  takeHits(): Scored[] {
    const { doubles } = this.arena;
    const hits: Scored[] = [];
    for (let at = this.run.sortHits(this.heap) / 8, left = this.run.hitCount(this.heap); left > 0; at += 2, left--)
      hits.push({ document: doubles[at + 1] | 0, score: doubles[at] });
    return hits;
  }

  get count(): number {
    return this.run.matchCount(this.query);
  }

  /** Whether the count would include this document. */
  matches(document: number): boolean {
    this.arena.callbacks = this;
    return this.run.matches(this.clause, this.arena.slotOf(document)) !== 0;
  }

  shares(model: Model, termCount: number, { document, score }: Scored): number[] {
    const scorer = this.scorerOf(model);
    const slot = this.arena.slotOf(document);
    const parts = new Array<number>(termCount).fill(0);
    this.arena.callbacks = this;
    for (const term of this.plan.terms)
      parts[term.place] = this.run.partIn(scorer, this.addTerm(scorer, model, term), slot);
    this.end = this.run.allocate(0);
    const total = sum(parts);
    return parts.map((part) => (part === 0 ? 0 : score * (part / total)));
  }

  private listOf(entry: Term): number {
    return this.arena.listOf(entry) as number;
  }

  private scorerOf({ idf, contribution, divisor, needsSquares }: Model): number {
    const { terms } = this.plan;
    const scorer = this.run.createScorer(terms.length, needsSquares ? 1 : 0);
    if (typeof contribution === 'function') this.contributionOf = contribution;
    else this.run.useBm25(scorer, contribution.k1, contribution.b, contribution.averageLength);
    if (divisor) this.divisorOf = divisor(terms.map(({ entry, weight }) => ({ idf: idf(entry.count), weight })));
    return scorer;
  }

  private addTerm(scorer: number, model: Model, { entry, repeats, weight }: PlannedTerm): number {
    const times = model.countsRepeats ? repeats * weight : weight;
    return this.run.addTerm(scorer, this.listOf(entry), model.idf(entry.count), times);
  }

  /** A clause is made with a link to the `next` of its parent's, so they are made from the last to the first. */
  private clauseOf(filter: Filter, next = 0): number {
    const { run } = this;
    if (filter.kind === 'term') return run.termClause(this.listOf(filter.entry), next);
    if (filter.kind !== 'phrase') {
      const first = filter.filters.reduceRight((later, part) => this.clauseOf(part, later), 0);
      return run[`${filter.kind}Clause`](first, next);
    }
    let terms = 0;
    let words = 0;
    for (let at = filter.words.length - 1; at >= 0; at--) {
      const list = this.listOf(filter.words[at].entry);
      terms = run.termClause(list, terms);
      if (!this.texts) words = run.createWord(list, filter.words[at].place, words);
    }
    return run.phraseClause(terms, words, this.phrases.push(filter.places) - 1, next);
  }
}
