import { CountKeys } from '../../algorithms/mining/count-key.ts';
import { readBasketCount } from '../../algorithms/mining/frequent-items.ts';
import { itemsOption, topOption } from '../../algorithms/mining/options.ts';
import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Turns each itemset's key back into its count and support.",
  reads: "mine-reducer's lines, sorted",
  writes: 'items TAB count TAB support',
  options: { ...itemsOption, ...topOption },

  reduce({ out }, { items, top = Infinity }) {
    const basketCount = readBasketCount(items);
    const keys = new CountKeys(basketCount);
    const figures = new Span();
    return (values) => {
      const count = keys.countOf(values.key);
      if (!(count > 0)) throw values.error('the key is no count');
      figures.clear();
      figures.appendText(`${count}\t${count / basketCount}`);
      while (out.linesWritten < top && values.next()) out.field(values.rest()).field(figures).endLine();
    };
  },
});
