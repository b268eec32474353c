import { ID_MARK } from '../../formats/documents/census.ts';
import { Span } from '../../lib/bytes/span.ts';
import { integer } from '../../lib/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Finds the records whose id was used before, and passes on the counts.',
  reads: "census-mapper's lines with --ids, sorted by their first two fields",
  writes: 'the counts, and `repeat` TAB the place of the record TAB the place of the first with its id',
  options: { limit: integer(1, 'List at most N repeats') },

  reduce({ out }, { limit = Infinity }) {
    const first = new Span();
    let repeatCount = 0;
    return (values) => {
      if (values.key.bytes[0] !== ID_MARK.charCodeAt(0)) {
        while (values.next()) out.field(values.line).endLine();
        return;
      }
      values.next();
      first.assign(values.field());
      for (; repeatCount < limit && values.next(); repeatCount++)
        out.text('repeat').field(values.field()).field(first).endLine();
    };
  },
});
