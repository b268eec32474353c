import { withRoom } from '../../lib/bytes/arrays.ts';

/** For each document of a block, the lowest score among its `limit` best. */
export class TopScores {
  /** One heap for each document, with its lowest score at the root. */
  private heaps = new Float64Array(0);
  private starts = new Int32Array(0);

  constructor(private readonly limit: number) {}

  /** A document with no more terms than the limit keeps them all, and needs no heap. */
  reset(termCounts: Int32Array): void {
    this.starts = withRoom(this.starts, termCounts.length);
    let end = 0;
    termCounts.forEach((count, slot) => {
      this.starts[slot] = count > this.limit ? end : -1;
      if (count > this.limit) end += this.limit;
    });
    this.heaps = withRoom(this.heaps, end).fill(-Infinity, 0, end);
  }

  threshold(slot: number): number {
    return this.starts[slot] < 0 ? -Infinity : this.heaps[this.starts[slot]];
  }

  add(slot: number, score: number): void {
    const { heaps, limit } = this;
    const root = this.starts[slot];
    if (root < 0 || score <= heaps[root]) return;
    let hole = 0;
    for (let child = 1; child < limit; hole = child, child = 2 * hole + 1) {
      if (child + 1 < limit && heaps[root + child + 1] < heaps[root + child]) child++;
      if (heaps[root + child] >= score) break;
      heaps[root + hole] = heaps[root + child];
    }
    heaps[root + hole] = score;
  }
}
