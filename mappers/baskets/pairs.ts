import { pairOptions } from '../../formats/baskets/options.ts';
import { readPairs } from '../../formats/baskets/read.ts';
import { defineMapper } from '../../lib/task/program.ts';

export default defineMapper({
  summary: "Picks the basket's id and the item out of each row of a sales export.",
  reads: 'a table with a row for each item of each basket',
  writes: 'basket TAB item',
  options: pairOptions,

  map: (task, options) => readPairs(task, options, (id, item) => task.out.field(id).field(item).endLine()),
});
