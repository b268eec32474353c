import { addProducts, EFFORT_LINE, type Effort, warningOf } from '../../algorithms/similarity/effort.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Warns if common terms will make neighbours-reducer run for long.',
  reads: `${EFFORT_LINE}, sorted`,
  writes: 'warning TAB text, or nothing',
  options: {},

  reduce({ out }) {
    const effort: Effort = new Map();
    return {
      key(values) {
        while (values.next()) addProducts(effort, Number(values.key.toString()), values.number());
      },
      end() {
        const warning = warningOf(effort);
        if (warning) out.text('warning').text(warning).endLine();
      },
    };
  },
});
