// A whole graph in typed arrays. Edges are first grouped by source, to drop repeats and add up weights. They are then
// laid out by blocks of targets, so that an iteration writes within the cache and reads its sources in order.
import { evenFlow, WeightSum, weightedFlow } from './mass.ts';
import type { LinkOptions } from './options.ts';
import type { Edges } from './packed.ts';

const BLOCK_BITS = 16;

/** The edges in both layouts, and for each node: five numbers while iterating, and three more for the final order. */
export function residentBytes(nodeCount: number, edgeCount: number, isWeighted: boolean): number {
  return edgeCount * (isWeighted ? 28 : 12) + nodeCount * 64;
}

export class ResidentGraph {
  /** Repeats that were dropped. An undirected edge counts once. */
  repeats = 0;
  /** A node's links lie from its start to the next node's. */
  private readonly starts: Int32Array;
  private readonly outflows: Float64Array;
  private readonly targets: Int32Array;
  /** Empty unless the graph is weighted. */
  private readonly fractions: Float64Array;

  constructor(
    readonly nodeCount: number,
    private readonly edges: Edges,
    private readonly options: LinkOptions,
  ) {
    this.starts = new Int32Array(nodeCount + 2);
    this.outflows = new Float64Array(nodeCount);
    this.countLinks();
    for (let node = 2; node < nodeCount + 2; node++) this.starts[node] += this.starts[node - 1];
    this.targets = new Int32Array(this.starts[nodeCount + 1]);
    this.fractions = new Float64Array(options.weighted ? this.targets.length : 0);
    this.place();
    if (!options['keep-duplicates']) this.dropRepeats();
    if (options.weighted) this.turnWeightsIntoFractions();
    this.layOutByTarget();
  }

  get linkCount(): number {
    return this.starts[this.nodeCount];
  }

  /** Adds what each link carries to `inflows`, and returns the total. */
  spread(masses: Float64Array, damping: number, inflows: Float64Array): number {
    const { starts, outflows, linkCount } = this;
    const { ends, weights } = this.edges;
    if (this.options.weighted) {
      for (let link = 0; link < linkCount; link++) {
        inflows[ends[2 * link + 1]] += weightedFlow(masses[ends[2 * link]], damping, weights[link]);
      }
    } else {
      for (let node = 0; node < outflows.length; node++)
        outflows[node] = evenFlow(masses[node], damping, starts[node + 1] - starts[node]);
      addFlows(ends.subarray(0, 2 * linkCount), outflows, inflows);
    }
    return total(inflows);
  }

  /** Reuses the arrays in which the edges arrived. */
  private layOutByTarget(): void {
    const { starts, targets, fractions, linkCount } = this;
    const { ends, weights } = this.edges;
    const next = new Int32Array((this.nodeCount >> BLOCK_BITS) + 2);
    for (let link = 0; link < linkCount; link++) next[(targets[link] >> BLOCK_BITS) + 1]++;
    for (let block = 1; block < next.length; block++) next[block] += next[block - 1];
    for (let node = 0, link = 0; link < linkCount; link++) {
      while (starts[node + 1] <= link) node++;
      const place = next[targets[link] >> BLOCK_BITS]++;
      ends[2 * place] = node;
      ends[2 * place + 1] = targets[link];
      if (fractions.length > 0) weights[place] = fractions[link];
    }
  }

  /** Counts two places on, so that placing the links leaves each node's start where it belongs. */
  private countLinks(): void {
    const { ends, count } = this.edges;
    const { starts } = this;
    for (let index = 0; index < 2 * count; index += 2) starts[ends[index] + 2]++;
  }

  private place(): void {
    const { ends, weights, count } = this.edges;
    const { starts, targets, fractions } = this;
    for (let index = 0; index < 2 * count; index += 2) {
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

function addFlows(ends: Int32Array, outflows: Float64Array, inflows: Float64Array): void {
  for (let at = 0; at < ends.length; at = (at + 2) | 0) inflows[ends[at | 1]] += outflows[ends[at]];
}

function total(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}
