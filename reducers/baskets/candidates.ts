import { CandidateWriter } from '../../algorithms/mining/candidates.ts';
import { Speller } from '../../algorithms/mining/families.ts';
import { FrequentItems } from '../../algorithms/mining/frequent-items.ts';
import { groupMiner } from '../../algorithms/mining/groups.ts';
import { candidateRules, mostCandidates, ResultCounter, tooManyRules } from '../../algorithms/mining/limit.ts';
import { consequentOption, itemsOption, lengthOption, limitOption } from '../../algorithms/mining/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Finds each group's frequent itemsets by FP-growth, and cuts each into the rules that it could give.",
  reads: "shares-mapper's lines, sorted by group",
  writes: 'items TAB 0 TAB count; antecedent TAB 1 TAB count TAB consequent TAB its count, or 0 for several items',
  options: { ...itemsOption, ...lengthOption, ...consequentOption, ...limitOption },

  reduce(task, options) {
    const { 'max-length': maxLength = Infinity, 'max-consequent': maxConsequent } = options;
    const items = new FrequentItems(options.items);
    const lines = mostCandidates(options['max-results']);
    const limit = { lines, refusal: tooManyRules(lines, 'candidate rules') };
    const counter = new ResultCounter('all', maxLength, (length) => candidateRules(length, maxConsequent), limit);
    const speller = new Speller(items, maxLength, new CandidateWriter(task.out, items, maxConsequent));
    return groupMiner(task, items, { kind: 'all', maxLength }, speller, counter);
  },
});
