import { jumpMass } from '../../algorithms/graph/mass.ts';
import { readTotals, STATE_LINE, totalsOption } from '../../algorithms/graph/state.ts';
import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Half of an iteration of PageRank: a node's new mass is its inflow and its share of the random jump.",
  reads: "pagerank-mapper's lines, sorted, so that a node's `in` lines come before its `out` lines",
  writes: STATE_LINE,
  options: totalsOption,

  reduce({ out }, options) {
    const { nodes, sent } = readTotals(options.totals);
    const inward = Span.of('in');

    return (values) => {
      let inflow = 0;
      while (values.next()) {
        if (values.field().compare(inward) === 0) {
          inflow += values.number();
          continue;
        }
        const oldMass = values.number();
        const structure = values.at;
        values.field();
        const mass = inflow + jumpMass(sent, nodes, values.number());
        out
          .field(values.key)
          .number(mass)
          .number(Math.abs(mass - oldMass));
        out.range(values.line, structure, values.line.end).endLine();
      }
    };
  },
});
