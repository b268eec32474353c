import { defineMapper, definePipeline, defineReducer } from 'millrace';

export const words = defineMapper((line, { emit }) => {
  for (const word of line.toLowerCase().match(/\p{L}+/gu) ?? []) emit(word, 1);
});

export const sum = defineReducer((word, counts, { emit }) => {
  let total = 0;
  for (const count of counts) total += Number(count);
  emit(word, total);
});

export default definePipeline({ steps: [{ mapper: words, combiner: sum, reducer: sum }] });
