// A job as a user of the release wrote it. Do not bring it up to date: it must keep working as it is.
import type {
  Field,
  Loop,
  MapFunction,
  Mapper,
  MapTask,
  PipelineDescription,
  ReduceFunction,
  Reducer,
  Stage,
  Task,
} from 'millrace';
import { defineMapper, definePipeline, defineReducer } from 'millrace';

const emitWords: MapFunction = (line: string, { emit, count, lines, params, file }: MapTask) => {
  for (const word of line.toLowerCase().match(/\p{L}+/gu) ?? []) {
    if (lines('stop').includes(word)) count('stop words');
    else emit(params.by === 'file' ? file : word, 1);
  }
  count('characters', line.length);
};

const add: ReduceFunction = (key: string, values: Iterable<string>, task: Task) => {
  let total = 0;
  for (const value of values) total += Number(value);
  task.emit(key, total);
};

export const words: Mapper = defineMapper(emitWords);
export const sum: Reducer = defineReducer(add);

const counting: Stage = {
  name: 'counts',
  mapper: words,
  combiner: sum,
  reducer: sum,
  sideFiles: { stop: new URL('./stop.txt', import.meta.url) },
};

const share = defineReducer((word, [count], { emit, table }) => {
  const fields: Field[] = [
    Number(count) / Number(table('totals').get('total')),
    BigInt(count),
    count === '1',
    'a\tb\\',
  ];
  emit(word, ...fields);
});

const halving: Loop = {
  repeat: [
    { reducer: defineReducer((word, [count], { emit }) => emit(word, Number(count) / 2)) },
    {
      name: 'small',
      mapper: defineMapper((line, { emit }) => emit('any', line.split('\t')[1])),
      reducer: defineReducer((_, counts, { emit }) => {
        if ([...counts].every((count) => Number(count) < 5)) emit('stop');
      }),
    },
  ],
  times: 10,
  until: 'small',
};

export const halves = definePipeline({ name: 'halves', steps: [counting, halving] });

const description: PipelineDescription = {
  name: 'shares',
  steps: [
    counting,
    { name: 'total', mapper: defineMapper((line, { emit }) => emit('total', line.split('\t')[1])), reducer: sum },
    { inputs: ['counts'], reducer: share, singleReducer: true, sideFiles: { totals: { outputOf: 'total' } } },
  ],
};

export default definePipeline(description);
