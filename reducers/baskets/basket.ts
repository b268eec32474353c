import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Gathers each basket's distinct items.",
  reads: 'basket TAB item, sorted by both',
  writes: 'item TAB item …',
  options: {},

  reduce({ out }) {
    const last = new Span();
    return (values) => {
      last.clear();
      while (values.next()) {
        const item = values.field();
        if (item.compare(last) !== 0) out.field(item);
        last.assign(item);
      }
      out.endLine();
    };
  },
});
