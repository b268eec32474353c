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
  },

  reduce: ({ out }, { limit = Infinity, combine }) => ({
    key(values) {
      for (let kept = 0; kept < limit && values.next(); kept++) {
        values.field();
        out.field(combine ? values.line : values.rest()).endLine();
      }
    },
    wholeKeys: combine ? undefined : writeFirstRecords(out, limit),
  }),
});
