import { CountKeys } from '../../algorithms/mining/count-key.ts';
import { Speller } from '../../algorithms/mining/families.ts';
import { FrequentItems } from '../../algorithms/mining/frequent-items.ts';
import { groupMiner } from '../../algorithms/mining/groups.ts';
import { Leaders } from '../../algorithms/mining/leaders.ts';
import { ResultCounter, tooManyItemsets } from '../../algorithms/mining/limit.ts';
import { itemsOption, kindOptions, lengthOption, limitOption, topOption } from '../../algorithms/mining/options.ts';
import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Finds each group's frequent itemsets by FP-growth.",
  reads: "shares-mapper's lines, sorted by group",
  writes: 'key TAB items, where the key sorts by count, falling',
  options: { ...itemsOption, ...lengthOption, ...kindOptions, ...topOption, ...limitOption },

  reduce(task, options) {
    const { out } = task;
    const { 'max-length': maxLength = Infinity, 'max-results': most, top } = options;
    const kind = options.maximal ? 'maximal' : options.closed ? 'closed' : 'all';
    const items = new FrequentItems(options.items);
    const keys = new CountKeys(items.basketCount);
    const write = (text: Span, count: number) => out.field(keys.of(count)).field(text).endLine();

    if (top === undefined) {
      const counter = new ResultCounter(kind, maxLength, () => 1, { lines: most, refusal: tooManyItemsets(most) });
      const speller = new Speller(items, maxLength, { visit: ({ text }, count) => write(text, count) });
      return groupMiner(task, items, { kind, maxLength }, speller, counter);
    }
    const leaders = new Leaders(top, task.memoryBytes / 4);
    const speller = new Speller(items, maxLength, leaders);
    return {
      key: groupMiner(task, items, { kind, maxLength }, speller),
      end() {
        for (const { text, count } of leaders.best()) write(Span.of(Buffer.from(text, 'latin1').toString()), count);
      },
    };
  },
});
