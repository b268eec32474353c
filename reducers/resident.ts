import { Span } from '../lib/bytes/span.ts';
import { InputError } from '../lib/errors.ts';
import { judge, jumpMass, rankOf, startingMass, UNIFORM } from '../lib/graph/mass.ts';
import {
  dampingOption,
  linkOptions,
  personalizeOption,
  scaleOption,
  stoppingOptions,
  traceOption,
} from '../lib/graph/options.ts';
import { type EdgeBatch, GraphUnpacker, PACKED_LINE } from '../lib/graph/packed.ts';
import { notInGraph, readShares } from '../lib/graph/personal.ts';
import { ResidentGraph, residentBytes } from '../lib/graph/resident.ts';
import { flag } from '../lib/options.ts';
import { escapeField } from '../lib/records/escape.ts';
import { defineReducer } from '../lib/task/program.ts';
import { formatSize } from '../lib/units.ts';

export default defineReducer({
  summary: 'Computes PageRank with the whole graph in memory.',
  reads: `${PACKED_LINE}, sorted`,
  writes: 'node TAB rank',
  options: {
    ...{ ...linkOptions, ...personalizeOption, ...dampingOption, ...stoppingOptions, ...scaleOption, ...traceOption },
    'give-way': flag('Write nothing, instead of failing, if the graph does not fit the memory'),
  },

  reduce:
    ({ out, memoryBytes, reporter }, options) =>
    (values) => {
      const unpacker = new GraphUnpacker();
      const { names } = unpacker;
      const batches: EdgeBatch[] = [];
      for (let edgeCount = 0; values.next(); ) {
        batches.push(unpacker.read(values));
        edgeCount += batches[batches.length - 1].ends.length / 2;
        if (
          names.bytesNeeded + residentBytes(names.size, edgeCount, options.weighted) <= memoryBytes &&
          edgeCount < 2 ** 30
        )
          continue;
        if (options['give-way']) return;
        throw new InputError(
          `the graph does not fit a task's ${formatSize(memoryBytes)}. Raise --memory, or use --plan iterate.`,
        );
      }
      const nodeCount = names.size;
      const graph = new ResidentGraph(nodeCount, batches.splice(0), options);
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
      const inflows = new Float64Array(nodeCount);
      function writeRanks(iteration?: number): void {
        for (let node = 0; node < nodeCount; node++) {
          if (iteration !== undefined) out.number(iteration);
          out
            .field(names.text(node))
            .number(rankOf(masses[node], nodeCount, options.scale))
            .endLine();
        }
      }

      function iterate(): number {
        const sent = graph.spread(masses, options.damping, inflows.fill(0));
        let change = 0;
        for (let node = 0; node < nodeCount; node++) {
          const mass = inflows[node] + jumpMass(sent, nodeCount, shares[node]);
          change += Math.abs(mass - masses[node]);
          masses[node] = mass;
        }
        return change;
      }

      if (options['every-iteration']) writeRanks(0);
      for (let iteration = 1, stops = options.iterations === 0; !stops; iteration++) {
        const verdict = judge(iteration, iterate(), options);
        reporter.note(verdict.note);
        reporter.count('iterations');
        if (verdict.warning) reporter.warn(verdict.warning);
        if (options['every-iteration']) writeRanks(iteration);
        stops = verdict.stops;
      }
      if (!options['every-iteration']) writeRanks();
    },
});
