// One query's records in the kernel, and its runs. The lists that it needs must have been read.
import { sum } from '../../lib/units.ts';
import type { Model } from '../models.ts';
import type { Scored } from '../selection.ts';
import type { Term } from '../store/reader.ts';
import type { Work } from '../work.ts';
import type { Arena, Callbacks } from './arena.ts';
import { type Filter, joined, type Plan, type PlannedTerm, termFilter } from './plan.ts';
import type { TextPhrases } from './text-phrases.ts';

/** In the kernel's steps: a few milliseconds. */
const SLICE_EFFORT = 500_000;

/** More than the records of a filter take with its two sets, or those of a scoring term. */
const PART_BYTES = 1200;
const HIT_BYTES = 16;

export function evaluationBytes({ partCount }: Plan, limit: number): number {
  return PART_BYTES * (partCount + 2) + HIT_BYTES * limit;
}

export class Evaluation implements Callbacks {
  contributionOf: Callbacks['contributionOf'] = () => 0;
  divisorOf: Callbacks['divisorOf'] = () => 1;
  private readonly run: Arena['kernel']['run'];
  private readonly phrases: string[][] = [];
  private readonly start: number;
  private end: number;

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

  /** Unless it `checksPhrases`, it takes a document with a phrase's words to hold it, or not to, whichever matches. */
  *best(model: Model, limit: number, checksPhrases = true): Work<Scored[]> {
    const { run, plan } = this;
    const isChecked = plan.hasPhrases ? checksPhrases : plan.needsTerm;
    const leadsByTerms = plan.needsTerm && (isChecked || !plan.filter);
    const clause = leadsByTerms ? plan.filter && this.clauseOf(plan.filter) : this.clauseOf(this.wholeFilter());
    const hits = run.createHits(limit);
    // Sums are added up in this order. Equal counts keep the query's.
    const ordered = plan.terms.toSorted((a, b) => a.entry.count - b.entry.count);
    const scorer = this.scorerOf(model);
    for (const term of ordered) this.addTerm(scorer, model, term);
    const [lead, check] = [leadsByTerms ? 0 : clause, isChecked ? clause : 0];
    yield* this.slices(run.createQuery(lead ?? 0, check ?? 0, hits, scorer, model.divisor ? 1 : 0));
    const found = this.arena.doubles(run.sortHits(hits), 2 * run.hitCount(hits));
    const scored: Scored[] = [];
    for (let at = 0; at < found.length; at += 2) scored.push({ document: found[at + 1] | 0, score: found[at] });
    return scored;
  }

  *count(): Work<number> {
    const query = this.run.createQuery(0, this.clauseOf(this.wholeFilter()), 0, 0, 0);
    yield* this.slices(query);
    return this.run.matchCount(query);
  }

  /** The first `limit` of the candidates that match. */
  *matching(candidates: Scored[], limit: number): Work<Scored[]> {
    const clause = this.clauseOf(this.wholeFilter());
    this.end = this.run.allocate(0);
    const found: Scored[] = [];
    for (const candidate of candidates) {
      this.arena.callbacks = this;
      if (this.run.matches(clause, this.arena.slotOf(candidate.document)) && found.push(candidate) === limit) break;
      yield;
    }
    return found;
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

  private *slices(query: number): Work<void> {
    this.end = this.run.allocate(0);
    for (;;) {
      this.arena.callbacks = this;
      if (this.run.runSlice(query, SLICE_EFFORT)) return;
      yield;
    }
  }

  private wholeFilter(): Filter {
    const { terms, needsTerm, filter } = this.plan;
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
    let [terms, words] = [0, 0];
    for (const { entry, place } of filter.words.toReversed()) {
      terms = run.termClause(this.listOf(entry), terms);
      if (!this.texts) words = run.createWord(this.listOf(entry), place, words);
    }
    return run.phraseClause(terms, words, this.phrases.push(filter.places) - 1, next);
  }
}
