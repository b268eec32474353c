// Each word's share of all words that are not stop words.
import { defineMapper, definePipeline, defineReducer } from 'millrace';
import { sum } from '../../examples/word-count.ts';

const words = defineMapper((line, { emit, table, count }) => {
  for (const word of line.split(/[\s,]+/).filter(Boolean)) {
    if (table('stop').has(word.toLowerCase())) count('stop words');
    else emit(word, 1);
  }
});
const asTotal = defineMapper((line, { emit }) => emit('total', line.split('\t')[1]));
const share = defineReducer((word, [count], { emit, table, params }) => {
  emit(Number(count) / Number(table('totals').get('total')), word, params.mark ?? '');
});

export default definePipeline({
  steps: [
    { mapper: words, combiner: sum, reducer: sum, sideFiles: { stop: new URL('./stop.txt', import.meta.url) } },
    { name: 'total', mapper: asTotal, reducer: sum },
    { reducer: share, sideFiles: { totals: { outputOf: 'total' } } },
  ],
});
