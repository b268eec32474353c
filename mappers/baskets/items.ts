import { basketRowOptions, recordsOption } from '../../formats/baskets/options.ts';
import { readBaskets } from '../../formats/baskets/read.ts';
import { withRoom } from '../../lib/bytes/arrays.ts';
import { Names } from '../../lib/bytes/names.ts';
import { defineMapper } from '../../lib/task/program.ts';

/** A count and a basket's number, with room for their arrays to double. */
const BYTES_PER_ITEM = 48;

export default defineMapper({
  summary: 'Counts the baskets that hold each item. An item appears again each time memory fills.',
  reads: 'baskets, one a row',
  writes: 'item TAB count; under the empty key, the count of baskets',
  options: { ...basketRowOptions, ...recordsOption },

  async map(task, options) {
    const { out } = task;
    const names = new Names();
    let counts = new Float64Array(0);
    /** A basket is a set: an item counts once in it. */
    let lastBaskets = new Float64Array(0);
    let basketCount = 0;

    function flush(): void {
      for (let item = 0; item < names.size; item++) out.field(names.text(item)).number(counts[item]).endLine();
      counts.fill(0);
      names.clear();
    }

    await readBaskets(task, options, (items) => {
      basketCount++;
      counts = withRoom(counts, names.size + items.count);
      lastBaskets = withRoom(lastBaskets, counts.length);
      for (let field = 0; field < items.count; field++) {
        if (items.isEmpty(field)) continue;
        const item = names.numberOf(items.span(field));
        if (lastBaskets[item] !== basketCount) counts[item]++;
        lastBaskets[item] = basketCount;
      }
      if (names.bytesNeeded + BYTES_PER_ITEM * names.size > task.memoryBytes) flush();
    });
    flush();
    out.text('').number(basketCount).endLine();
  },
});
