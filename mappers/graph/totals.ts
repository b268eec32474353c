import { dampingOption } from '../../algorithms/graph/options.ts';
import { NodeState, readTotals, STATE_LINE, totalsOption } from '../../algorithms/graph/state.ts';
import { weightedOption } from '../../formats/graphs/options.ts';
import { readRecords } from '../../formats/input/raw-bytes.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary:
    "Sums what no node of PageRank's state knows alone. Without --totals, only the count of nodes means anything.",
  reads: STATE_LINE,
  writes: 'totals TAB nodes TAB mass that the next iteration sends TAB change',
  options: {
    totals: { ...totalsOption.totals, describe: 'The totals before these' },
    ...dampingOption,
    ...weightedOption,
  },

  async map({ pieces, out }, options) {
    const state = new NodeState(
      options.totals ? readTotals(options.totals).nodes : 0,
      options.damping,
      options.weighted,
    );
    const totals = { nodes: 0, sent: 0, change: 0 };
    await readRecords(pieces, (line) => {
      state.read(line);
      if (options.totals) totals.sent += state.sent(line);
      if (!state.isFirst) return;
      totals.nodes++;
      totals.change += state.change;
    });
    out.text('totals').number(totals.nodes).number(totals.sent).number(totals.change).endLine();
  },
});
