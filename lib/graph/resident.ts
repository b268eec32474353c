// A whole graph in typed arrays: each node's links lie together, from `starts[node]` to `starts[node + 1]`.
import { evenFlow, WeightSum, weightedFlow } from './mass.ts';
import type { LinkOptions } from './options.ts';
import type { EdgeBatch } from './packed.ts';

/** The batches and the links, and for each node: its masses, its share, its start and two working numbers. */
export function residentBytes(nodeCount: number, edgeCount: number, isWeighted: boolean): number {
  return edgeCount * (isWeighted ? 28 : 12) + nodeCount * 40;
}

export class ResidentGraph {
  /** Repeats that were dropped. An undirected edge counts once. */
  repeats = 0;
  private readonly starts: Int32Array;
  private readonly targets: Int32Array;
  /** Empty unless the graph is weighted. */
  private readonly fractions: Float64Array;

  constructor(
    readonly nodeCount: number,
    batches: EdgeBatch[],
    private readonly options: LinkOptions,
  ) {
    this.starts = new Int32Array(nodeCount + 2);
    for (const { ends } of batches) this.countLinks(ends);
    for (let node = 2; node < nodeCount + 2; node++) this.starts[node] += this.starts[node - 1];
    this.targets = new Int32Array(this.starts[nodeCount + 1]);
    this.fractions = new Float64Array(options.weighted ? this.targets.length : 0);
    for (const batch of batches) this.place(batch);
    if (!options['keep-duplicates']) this.dropRepeats();
    if (options.weighted) this.turnWeightsIntoFractions();
  }

  get linkCount(): number {
    return this.starts[this.nodeCount];
  }

  /** Adds what each link carries to `inflows`, and returns the total. */
  spread(masses: Float64Array, damping: number, inflows: Float64Array): number {
    const { starts, targets, fractions, nodeCount } = this;
    const { weighted } = this.options;
    let sent = 0;
    for (let node = 0; node < nodeCount; node++) {
      const start = starts[node];
      const end = starts[node + 1];
      if (weighted) {
        for (let link = start; link < end; link++) {
          const flow = weightedFlow(masses[node], damping, fractions[link]);
          inflows[targets[link]] += flow;
          sent += flow;
        }
      } else if (end > start) {
        const flow = evenFlow(masses[node], damping, end - start);
        for (let link = start; link < end; link++) inflows[targets[link]] += flow;
        sent += flow * (end - start);
      }
    }
    return sent;
  }

  /** Counts two places on, so that placing the links leaves each node's start where it belongs. */
  private countLinks(ends: Int32Array): void {
    const { starts } = this;
    for (let index = 0; index < ends.length; index += 2) starts[ends[index] + 2]++;
  }

  private place({ ends, weights }: EdgeBatch): void {
    const { starts, targets, fractions } = this;
    for (let index = 0; index < ends.length; index += 2) {
      const link = starts[ends[index] + 1]++;
      targets[link] = ends[index + 1];
      if (weights.length > 0) fractions[link] = weights[index / 2];
    }
  }

  /** A repeated edge keeps its largest weight. */
  private dropRepeats(): void {
    const { starts, targets, fractions, nodeCount } = this;
    const { weighted, undirected } = this.options;
    const lastLinkTo = new Int32Array(nodeCount).fill(-1);
    let kept = 0;
    for (let node = 0, link = 0; node < nodeCount; node++) {
      const end = starts[node + 1];
      starts[node] = kept;
      for (; link < end; link++) {
        const target = targets[link];
        const earlier = lastLinkTo[target];
        if (earlier >= starts[node]) {
          if (weighted) fractions[earlier] = Math.max(fractions[earlier], fractions[link]);
          if (!undirected || node <= target) this.repeats++;
          continue;
        }
        if (weighted) fractions[kept] = fractions[link];
        lastLinkTo[target] = kept;
        targets[kept++] = target;
      }
    }
    starts[nodeCount] = kept;
  }

  private turnWeightsIntoFractions(): void {
    const { starts, fractions } = this;
    for (let node = 0; node < this.nodeCount; node++) {
      const weights = fractions.subarray(starts[node], starts[node + 1]);
      const sum = new WeightSum(weights.reduce((largest, weight) => Math.max(largest, weight), 0));
      for (const weight of weights) sum.add(weight);
      for (let index = 0; index < weights.length; index++) weights[index] = sum.fractionOf(weights[index]);
    }
  }
}
