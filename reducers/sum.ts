import { excerpt, InputError } from '../lib/errors.ts';
import { writeSums } from '../lib/records/whole-keys.ts';
import { defineReducer } from '../lib/task/program.ts';

export default defineReducer({
  summary: "Adds up each key's numbers. It also serves as a combiner.",
  reads: 'key TAB number, sorted by key',
  writes: 'key TAB sum',
  options: {},

  reduce: ({ out }) => ({
    key(values) {
      let sum = 0;
      while (values.next()) {
        sum += values.number();
        if (Math.abs(sum) > Number.MAX_SAFE_INTEGER) {
          throw new InputError(`the sum for ${excerpt(values.key.toString())} passes 2^53 and would not be exact.`);
        }
      }
      out.field(values.key).number(sum).endLine();
    },
    wholeKeys: writeSums(out),
  }),
});
