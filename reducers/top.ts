import { Span } from '../lib/bytes/span.ts';
import { flag, integer } from '../lib/options.ts';
import { writeFirstRecords } from '../lib/records/whole-keys.ts';
import { defineReducer } from '../lib/task/program.ts';

export default defineReducer({
  summary: 'Keeps the first records of each group.',
  reads: 'group TAB rank TAB record, sorted by group, rank and the first field of the record',
  writes: 'record',
  options: {
    limit: integer(1, 'How many records of each group to keep (default all)'),
    combine: flag('Keep the group and rank fields, as a combiner must'),
    last: flag('Write only the last of the records that are kept'),
  },

  reduce({ out }, { limit = Infinity, combine, last }) {
    const held = new Span();
    return {
      key(values) {
        for (let kept = 0; kept < limit && values.next(); kept++) {
          values.field();
          const record = combine ? values.line : values.rest();
          if (last) held.assign(record);
          else out.field(record).endLine();
        }
        if (last) out.field(held).endLine();
      },
      wholeKeys: combine || last ? undefined : writeFirstRecords(out, limit),
    };
  },
});
