import { judge } from '../../algorithms/graph/mass.ts';
import { stoppingOptions } from '../../algorithms/graph/options.ts';
import { readTotals, totalsOption } from '../../algorithms/graph/state.ts';
import { STOP_LINE } from '../../lib/pipeline.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Adds up totals-mapper's lines, and decides whether PageRank should stop.",
  reads: 'totals TAB nodes TAB sent TAB change',
  writes: `name TAB value for nodes, sent and iteration; after an iteration also a note, and perhaps \`${STOP_LINE}\``,
  options: { totals: { ...totalsOption.totals, describe: 'The totals before these' }, ...stoppingOptions },

  reduce:
    ({ out, reporter }, options) =>
    (values) => {
      const totals = { nodes: 0, sent: 0, change: 0 };
      while (values.next()) {
        totals.nodes += values.number();
        totals.sent += values.number();
        totals.change += values.number();
      }
      // The first totals only count the nodes, and the second belong to the starting state.
      const iteration = options.totals ? readTotals(options.totals).iteration + 1 : -1;
      for (const [name, value] of Object.entries({ nodes: totals.nodes, sent: totals.sent, iteration })) {
        out.text(name).number(value).endLine();
      }
      if (iteration < 1) return;
      const { note, warning, stops } = judge(iteration, totals.change, options);
      reporter.count('iterations', iteration);
      out.text('note').text(note).endLine();
      if (warning) out.text('warning').text(warning).endLine();
      if (stops) out.text(STOP_LINE).endLine();
    },
});
