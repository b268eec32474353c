import { rankOf } from '../../algorithms/graph/mass.ts';
import { scaleOption, traceOption } from '../../algorithms/graph/options.ts';
import { NodeState, readTotals, STATE_LINE, totalsOption } from '../../algorithms/graph/state.ts';
import { readRecords } from '../../formats/input/raw-bytes.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: "Reads the ranks off PageRank's state.",
  reads: STATE_LINE,
  writes: 'node TAB rank',
  options: { ...totalsOption, ...scaleOption, ...traceOption },

  async map({ pieces, out }, options) {
    const { nodes, iteration } = readTotals(options.totals);
    const state = new NodeState(nodes);
    await readRecords(pieces, (line) => {
      if (!state.read(line).isFirst) return;
      if (options['every-iteration']) out.number(iteration);
      out
        .field(state.node)
        .number(rankOf(state.mass, nodes, options.scale))
        .endLine();
    });
  },
});
