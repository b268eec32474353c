// A whole graph in typed arrays. Edges are first grouped by source, to drop repeats and add up weights. They are then
// laid out by blocks of targets, so that an iteration writes within the cache and reads its sources in order.
import { FlowThreads, shared } from './flow-threads.ts';
import { evenFlow, WeightSum, weightedFlow } from './mass.ts';
import type { LinkOptions } from './options.ts';
import type { Edges } from './packed.ts';

const BLOCK_BITS = 16;
const FEW_LINKS = 32;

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
  /** What each node receives in `spread`. Whoever takes it sets it back to 0. */
  readonly inflows: Float64Array;
  private readonly threads: FlowThreads;
  private readonly targets: Int32Array;
  /** Empty unless the graph is weighted. */
  private readonly fractions: Float64Array;

  constructor(
    readonly nodeCount: number,
    private readonly edges: Edges,
    private readonly options: LinkOptions,
    spareCores: number,
  ) {
    this.starts = new Int32Array(nodeCount + 2);
    this.outflows = shared(Float64Array, nodeCount);
    this.inflows = shared(Float64Array, nodeCount);
    this.countLinks();
    for (let node = 2; node < nodeCount + 2; node++) this.starts[node] += this.starts[node - 1];
    this.targets = new Int32Array(this.starts[nodeCount + 1]);
    this.fractions = new Float64Array(options.weighted ? this.targets.length : 0);
    this.place();
    if (!options['keep-duplicates']) this.dropRepeats();
    if (options.weighted) this.turnWeightsIntoFractions();
    const { outflows, inflows } = this;
    const arrays = {
      blockStarts: this.layOutByTarget(),
      ends: edges.ends.subarray(0, 2 * this.linkCount),
      outflows,
      inflows,
    };
    this.threads = new FlowThreads(arrays, options.weighted ? 0 : spareCores);
  }

  get linkCount(): number {
    return this.starts[this.nodeCount];
  }

  /** Adds what each link carries to `inflows`, and returns the total. */
  spread(masses: Float64Array, damping: number): number {
    if (this.options.weighted) return this.spreadByWeight(masses, damping);
    const { starts, outflows } = this;
    let sent = 0;
    for (let node = 0; node < outflows.length; node++) {
      const degree = starts[node + 1] - starts[node];
      outflows[node] = degree && evenFlow(masses[node], damping, degree);
      sent += outflows[node] * degree;
    }
    this.threads.addFlows();
    return sent;
  }

  private spreadByWeight(masses: Float64Array, damping: number): number {
    const { inflows, linkCount } = this;
    const { ends, weights } = this.edges;
    let sent = 0;
    for (let link = 0; link < linkCount; link++) {
      const flow = weightedFlow(masses[ends[2 * link]], damping, weights[link]);
      inflows[ends[2 * link + 1]] += flow;
      sent += flow;
    }
    return sent;
  }

  close(): void {
    this.threads.stop();
  }

  /** Reuses the arrays in which the edges arrived. Returns where each block starts in `ends`. */
  private layOutByTarget(): Int32Array {
    const { starts, targets, fractions, linkCount } = this;
    const { ends, weights } = this.edges;
    const next = new Int32Array((this.nodeCount >> BLOCK_BITS) + 2);
    for (let link = 0; link < linkCount; link++) next[(targets[link] >> BLOCK_BITS) + 1]++;
    for (let block = 1; block < next.length; block++) next[block] += next[block - 1];
    const blockStarts = next.map((link) => 2 * link);
    for (let node = 0, link = 0; link < linkCount; link++) {
      while (starts[node + 1] <= link) node++;
      const place = next[targets[link] >> BLOCK_BITS]++;
      ends[2 * place] = node;
      ends[2 * place + 1] = targets[link];
      if (fractions.length > 0) weights[place] = fractions[link];
    }
    return blockStarts;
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
      const isFew = end - link <= FEW_LINKS;
      starts[node] = kept;
      for (; link < end; link++) {
        const target = targets[link];
        // Looking through a few neighbours is quicker than a jump into a table of all nodes.
        const earlier = isFew ? lastIndexOf(targets, target, starts[node], kept) : lastLinkTo[target];
        if (earlier >= starts[node]) {
          if (weighted) fractions[earlier] = Math.max(fractions[earlier], fractions[link]);
          if (!undirected || node <= target) this.repeats++;
          continue;
        }
        if (weighted) fractions[kept] = fractions[link];
        if (!isFew) lastLinkTo[target] = kept;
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

function lastIndexOf(values: Int32Array, value: number, start: number, end: number): number {
  let at = end - 1;
  while (at >= start && values[at] !== value) at--;
  return at;
}
