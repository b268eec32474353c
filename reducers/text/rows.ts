import { integer, withDefault } from '../../lib/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Unpacks lines that carried many rows of one term through a shuffle.',
  reads: 'term TAB block TAB part TAB row TAB row …, sorted',
  writes: 'term TAB row',
  options: { width: withDefault('2', integer(1, 'Fields in a row')) },

  reduce({ out }, { width }) {
    return (values) => {
      while (values.next()) {
        values.field();
        values.field();
        while (values.hasMore) {
          out.field(values.key);
          for (let column = 0; column < width; column++) out.field(values.field());
          out.endLine();
        }
      }
    };
  },
});
