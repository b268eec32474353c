import { judge, jumpMass, rankOf, startingMass, UNIFORM } from '../../algorithms/graph/mass.ts';
import {
  dampingOption,
  linkOptions,
  personalizeOption,
  scaleOption,
  stoppingOptions,
  traceOption,
} from '../../algorithms/graph/options.ts';
import { orderByRank } from '../../algorithms/graph/order.ts';
import { GraphUnpacker, PACKED_LINE } from '../../algorithms/graph/packed.ts';
import { ResidentGraph, residentBytes } from '../../algorithms/graph/resident.ts';
import { notInGraph, readShares } from '../../formats/graphs/personal.ts';
import { Span } from '../../lib/bytes/span.ts';
import { InputError } from '../../lib/errors.ts';
import { flag, integer } from '../../lib/options.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { defineReducer } from '../../lib/task/program.ts';
import { formatSize } from '../../lib/units.ts';

export default defineReducer({
  summary: 'Computes PageRank with the whole graph in memory.',
  reads: `${PACKED_LINE}, sorted`,
  writes: 'node TAB rank, by rank falling, then node',
  options: {
    ...{ ...linkOptions, ...personalizeOption, ...dampingOption, ...stoppingOptions, ...scaleOption, ...traceOption },
    top: integer(1, 'Keep the N highest nodes'),
    'give-way': flag('Write nothing, instead of failing, if the graph does not fit the memory'),
  },

  reduce:
    ({ out, memoryBytes, reporter, spareCores }, options) =>
    (values) => {
      const mostEdges = Math.min(2 ** 29, Math.floor(memoryBytes / residentBytes(0, 1, options.weighted)));
      const unpacker = new GraphUnpacker(mostEdges, options.weighted);
      const { names, edges } = unpacker;
      while (values.next()) {
        unpacker.read(values);
        const needed = names.bytesNeeded + residentBytes(names.size, edges.count, options.weighted);
        if (needed <= memoryBytes && edges.count <= mostEdges) continue;
        if (options['give-way']) return;
        throw new InputError(
          `the graph does not fit a task's ${formatSize(memoryBytes)}. Raise --memory, or use --plan iterate.`,
        );
      }
      const nodeCount = names.size;
      const graph = new ResidentGraph(nodeCount, edges, options, spareCores);
      reporter.count('nodes', nodeCount);
      reporter.count('links', graph.linkCount);
      reporter.count('repeated edges counted once', graph.repeats);

      const shares = new Float64Array(nodeCount).fill(options.personalize ? 0 : UNIFORM);
      for (const [node, share] of readShares(options.personalize)) {
        const number = names.find(Span.of(escapeField(node)));
        if (number < 0) throw notInGraph(escapeField(node));
        shares[number] = share;
      }

      const masses = new Float64Array(nodeCount).fill(startingMass(nodeCount));
      const ranks = () => masses.map((mass) => rankOf(mass, nodeCount, options.scale));
      function trace(iteration: number): void {
        if (!options['every-iteration']) return;
        for (const [node, rank] of ranks().entries())
          out.number(iteration).field(names.text(node)).number(rank).endLine();
      }

      const iterate = () => settle(masses, graph.inflows, graph.spread(masses, options.damping), shares);

      trace(0);
      for (let iteration = 1, stops = options.iterations === 0; !stops; iteration++) {
        const verdict = judge(iteration, iterate(), options);
        reporter.note(verdict.note);
        reporter.count('iterations');
        if (verdict.warning) reporter.warn(verdict.warning);
        trace(iteration);
        stops = verdict.stops;
      }
      graph.close();
      if (options['every-iteration']) return;
      const result = ranks();
      for (const node of orderByRank(result, names).subarray(0, options.top))
        out.field(names.text(node)).number(result[node]).endLine();
    },
});

/** Gives each node its new mass, and returns by how much all have changed. */
function settle(masses: Float64Array, inflows: Float64Array, sent: number, shares: Float64Array): number {
  let change = 0;
  for (let node = 0; node < masses.length; node++) {
    const mass = inflows[node] + jumpMass(sent, masses.length, shares[node]);
    change += Math.abs(mass - masses[node]);
    masses[node] = mass;
    inflows[node] = 0;
  }
  return change;
}
