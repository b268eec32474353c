import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Writes each line once.',
  reads: 'key TAB value, sorted as whole lines',
  writes: 'the same, without repeats',
  options: {},

  reduce({ out }) {
    const previous = new Span();
    return (values) => {
      while (values.next()) {
        if (values.line.compare(previous) === 0) continue;
        previous.assign(values.line);
        out.field(values.line).endLine();
      }
    };
  },
});
