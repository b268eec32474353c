import { mostItems } from '../../algorithms/mining/frequent-items.ts';
import { kindOptions, lengthOption, supportOptions, topOption } from '../../algorithms/mining/options.ts';
import { Census } from '../../formats/documents/census.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { text } from '../../lib/options.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { defineReducer } from '../../lib/task/program.ts';
import { TopScores } from '../../lib/top-scores.ts';
import { formatCount, plural } from '../../lib/units.ts';

export default defineReducer({
  summary: 'Turns a support into a count, and lists the items that reach it. One reducer must see all items.',
  reads: 'item TAB count, sorted by item; under the empty key, the count of baskets',
  writes: 'item TAB name TAB count; then `baskets`, `threshold` and `note` lines',
  options: {
    ...supportOptions,
    ...topOption,
    ...lengthOption,
    ...kindOptions,
    census: text('FILE', "census-mapper's output, if the baskets are documents"),
  },

  reduce({ out, memoryBytes }, options) {
    let basketCount = 0;
    let minCount = 1;
    function setBasketCount(count: number): void {
      basketCount = count;
      minCount = Math.max(1, options['min-count'] ?? options['min-support']?.ceilOf(count) ?? 1);
    }
    setBasketCount(options.census ? new Census(options.census).documentCount : 0);

    // Each item is an itemset, so --top needs none below the Nth. Items with different counts are in different closed
    // itemsets. About maximal ones, or short closed ones, items tell nothing.
    const boundsTop = !options.maximal && !(options.closed && options['max-length']);
    const itemLimit = mostItems(memoryBytes);
    const best = new TopScores((boundsTop && options.top) || Infinity, itemLimit);
    const seenCounts = new Set<number>();
    const threshold = () => Math.max(minCount, best.threshold);

    let itemCount = 0;
    let listedCount = 0;
    let highest = { name: '', count: 0 };
    return {
      key(values) {
        let count = 0;
        while (values.next()) count += values.number();
        if (values.key.length === 0) return setBasketCount(count);
        itemCount++;
        if (count > highest.count) highest = { name: unescapeField(values.key.toString()), count };
        if (count < threshold()) return;
        if (!seenCounts.has(count)) best.add(count);
        if (options.closed) seenCounts.add(count);
        out.text('item').field(values.key).number(count).endLine();
        if (++listedCount <= itemLimit) return;
        throw new InputError(
          `more than ${formatCount(itemLimit)} items are frequent, and each task must hold their names. ` +
            'Raise --min-support, --min-count or --memory.',
        );
      },

      end() {
        out.text('baskets').number(basketCount).endLine();
        out.text('threshold').number(threshold()).endLine();
        const note = (message: string) => out.text('note').text(message).endLine();
        const rises = options.top && !options.maximal ? ', which --top may raise' : '';
        note(`${plural(basketCount, 'basket')}, ${plural(itemCount, 'item')}; minimum count ${threshold()}${rises}`);
        if (highest.count === 0) return;
        const support = `${highest.count / basketCount} (${excerpt(highest.name)}, in ${plural(highest.count, 'basket')})`;
        note(`${listedCount === 0 ? 'no item is frequent: ' : ''}the highest support is ${support}`);
      },
    };
  },
});
