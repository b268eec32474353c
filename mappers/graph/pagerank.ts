import { dampingOption } from '../../algorithms/graph/options.ts';
import { NodeState, readTotals, STATE_LINE, totalsOption } from '../../algorithms/graph/state.ts';
import { weightedOption } from '../../formats/graphs/options.ts';
import { readRecords } from '../../formats/input/raw-bytes.ts';
import { Span } from '../../lib/bytes/span.ts';
import { Sums } from '../../lib/bytes/sums.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: "Half of an iteration of PageRank: passes the graph on, and spreads each node's mass along its links.",
  reads: STATE_LINE,
  writes: 'node TAB in TAB mass; node TAB out TAB mass TAB part TAB share TAB degree TAB link …',
  options: { ...totalsOption, ...dampingOption, ...weightedOption },

  async map({ pieces, out, memoryBytes }, options) {
    const state = new NodeState(readTotals(options.totals).nodes, options.damping, options.weighted);
    const [inward, outward] = [Span.of('in'), Span.of('out')];
    const inflows = new Sums(memoryBytes, (node, mass) => out.field(node).field(inward).number(mass).endLine());
    const send = (target: Span, flow: number) => inflows.add(target, flow);

    await readRecords(pieces, (line) => {
      state.read(line);
      out.field(state.node).field(outward).number(state.mass).field(state.structure).endLine();
      state.spread(line, send);
    });
    inflows.flush();
  },
});
