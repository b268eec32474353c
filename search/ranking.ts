// Answers selections from an index. kernels/query.ts does the work, on lists that are read here and kept for later
// queries.
import type { Analyzer } from '../algorithms/text/words.ts';
import { MIB } from '../lib/units.ts';
import type { Model } from './models.ts';
import { Arena, listBytes } from './ranking/arena.ts';
import { Evaluation, evaluationBytes } from './ranking/evaluation.ts';
import { type Plan, planOf } from './ranking/plan.ts';
import { TextPhrases } from './ranking/text-phrases.ts';
import type { Scored, Selection } from './selection.ts';
import type { Index } from './store/reader.ts';
import { finish, type Work } from './work.ts';

export const MOST_QUERY_TERMS = 2 ** 14;

const CACHE_BYTES = 128 * MIB;
/** A memory of 64 MiB sets off a full garbage collection, which a single query should not wait for. */
const FIRST_CACHE_BYTES = 56 * MIB;
const BYTES_AT_ONCE = 2 * MIB;
/** Reading any part of a list costs as much as reading this many bytes. */
const PART_COST_BYTES = 8192;

export class Ranking {
  private arena: Arena | undefined;
  private readonly texts: TextPhrases | undefined;

  /** `boosts` multiply the scores, by document. */
  constructor(
    private readonly index: Index,
    analyzer: Analyzer,
    private readonly boosts?: Float64Array,
    private readonly cacheBytes = CACHE_BYTES,
  ) {
    this.texts = index.hasPositions ? undefined : new TextPhrases(index, analyzer);
  }

  /** By score, falling, then in input order. */
  *best(selection: Selection, model: Model, limit: number): Work<Scored[]> {
    const plan = yield* planOf(this.index, selection);
    const most = Math.min(limit, this.index.manifest.documents);
    if (most === 0) return [];
    return yield* this.texts && plan.hasPhrases
      ? this.rankByText(plan, model, most)
      : this.rank(plan, model, most, true);
  }

  /** How many documents match. */
  *count(selection: Selection): Work<number> {
    const evaluation = yield* this.open(yield* planOf(this.index, selection), 0);
    try {
      for (evaluation.startCounting(); !evaluation.advance(); ) yield;
      return evaluation.count;
    } finally {
      evaluation.close();
    }
  }

  /** Each term's part of a document's score. The parts add up to it. */
  shares({ terms }: Selection, model: Model, scored: Scored): number[] {
    const evaluation = finish(this.open(finish(planOf(this.index, { terms })), 0));
    const shares = evaluation.shares(model, terms.length, scored);
    evaluation.close();
    return shares;
  }

  private *rank(plan: Plan, model: Model, limit: number, checksPhrases: boolean): Work<Scored[]> {
    const evaluation = yield* this.open(plan, limit);
    try {
      for (evaluation.startRanking(model, limit, checksPhrases); !evaluation.advance(); ) yield;
      return evaluation.takeHits();
    } finally {
      evaluation.close();
    }
  }

  /** Reading text is slow, so the candidates are read from the best down, until there are enough hits. */
  private *rankByText(plan: Plan, model: Model, limit: number): Work<Scored[]> {
    const { documents } = this.index.manifest;
    const hits: Scored[] = [];
    const evaluation = yield* this.open(plan, 0);
    try {
      evaluation.startCounting();
      for (let checked = 0, reach = limit; ; reach = Math.min(8 * reach, documents)) {
        const candidates = yield* this.rank(plan, model, reach, false);
        for (; checked < candidates.length; checked++) {
          if (evaluation.matches(candidates[checked].document) && hits.push(candidates[checked]) === limit) return hits;
          yield;
        }
        if (checked < reach || checked === documents) return hits;
      }
    } finally {
      evaluation.close();
    }
  }

  /** Reads the lists that are missing. It first lays claim to all the room that the query may need. */
  private *open(plan: Plan, limit: number): Work<Evaluation> {
    const ownBytes = evaluationBytes(plan, limit);
    let { arena } = this;
    let bytes = ownBytes + this.missingBytes(plan, arena);
    if (!arena || arena.room < bytes) {
      bytes = ownBytes + this.missingBytes(plan);
      const spare = arena ? this.cacheBytes : Math.min(this.cacheBytes, FIRST_CACHE_BYTES - bytes);
      // Lets the old one be collected, should the new one need its address space.
      arena = this.arena = undefined;
      arena = this.arena = new Arena(this.index, bytes + Math.max(0, spare), this.boosts);
    }
    arena.room -= bytes;
    let cost = 0;
    for (const { entry, needsPositions } of plan.needs.values()) {
      if (arena.listOf(entry, needsPositions)) continue;
      cost += arena.read(entry, needsPositions) + PART_COST_BYTES * entry.parts.length;
      if (cost < BYTES_AT_ONCE) continue;
      cost = 0;
      yield;
    }
    return new Evaluation(arena, plan, ownBytes, this.texts);
  }

  private missingBytes({ needs }: Plan, arena?: Arena): number {
    let bytes = 0;
    for (const { entry, needsPositions } of needs.values()) {
      if (!arena?.listOf(entry, needsPositions)) bytes += listBytes(entry, needsPositions, !this.index.hasPositions);
    }
    return bytes;
  }
}
