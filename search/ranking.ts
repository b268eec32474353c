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
    if (this.texts && plan.hasPhrases) return yield* this.bestByText(plan, model, most);
    return yield* this.evaluate(plan, most, (evaluation) => evaluation.best(model, most));
  }

  /** How many documents match. */
  *count(selection: Selection): Work<number> {
    const plan = yield* planOf(this.index, selection);
    return yield* this.evaluate(plan, 0, (evaluation) => evaluation.count());
  }

  /** Each term's part of a document's score. The parts add up to it. */
  shares({ terms }: Selection, model: Model, scored: Scored): number[] {
    const evaluation = finish(this.open(finish(planOf(this.index, { terms })), 0));
    const shares = evaluation.shares(model, terms.length, scored);
    evaluation.close();
    return shares;
  }

  /** Reading text is slow, so the candidates are read from the best down, until there are enough hits. */
  private *bestByText(plan: Plan, model: Model, limit: number): Work<Scored[]> {
    let hits: Scored[] = [];
    for (let checked = 0, reach = limit; ; reach = Math.min(8 * reach, this.index.manifest.documents)) {
      const candidates = yield* this.evaluate(plan, reach, (evaluation) => evaluation.best(model, reach, false));
      const unchecked = candidates.slice(checked);
      hits = hits.concat(
        yield* this.evaluate(plan, 0, (evaluation) => evaluation.matching(unchecked, limit - hits.length)),
      );
      checked = candidates.length;
      if (hits.length === limit || checked < reach || checked === this.index.manifest.documents) return hits;
    }
  }

  private *evaluate<Result>(plan: Plan, limit: number, use: (evaluation: Evaluation) => Work<Result>): Work<Result> {
    const evaluation = yield* this.open(plan, limit);
    try {
      return yield* use(evaluation);
    } finally {
      evaluation.close();
    }
  }

  private *open(plan: Plan, limit: number): Work<Evaluation> {
    const ownBytes = evaluationBytes(plan, limit);
    const arena = this.arenaFor(plan, ownBytes);
    let cost = 0;
    for (const [entry, needsPositions] of plan.entries) {
      if (arena.listOf(entry, needsPositions)) continue;
      arena.read(entry, needsPositions);
      for (const part of entry.parts) cost += PART_COST_BYTES + part.postingsEnd - part.postingsStart;
      if (cost < BYTES_AT_ONCE) continue;
      cost = 0;
      yield;
    }
    return new Evaluation(arena, plan, ownBytes, this.texts);
  }

  /** Lays claim to all the room that the query may need. */
  private arenaFor({ entries }: Plan, ownBytes: number): Arena {
    const bytesIn = (arena?: Arena) => {
      let bytes = ownBytes;
      for (const [entry, needsPositions] of entries) {
        if (!arena?.listOf(entry, needsPositions)) bytes += listBytes(entry, needsPositions, !this.index.hasPositions);
      }
      return bytes;
    };
    let bytes = bytesIn(this.arena);
    if (!this.arena || this.arena.room < bytes) {
      bytes = bytesIn();
      const spare = this.arena ? this.cacheBytes : Math.min(this.cacheBytes, FIRST_CACHE_BYTES - bytes);
      // Lets the old one be collected, should the new one need its address space.
      this.arena = undefined;
      this.arena = new Arena(this.index, bytes + Math.max(0, spare), this.boosts);
    }
    this.arena.room -= bytes;
    return this.arena;
  }
}
