import { JOB_INPUT } from '../lib/pipeline.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';

export default defineJob({
  name: 'sort',
  summary: 'Sort lines as bytes, like LC_ALL=C sort, on all cores and in bounded memory',
  output: "the input's lines",
  examples: [
    ['huge.log --memory 512M > sorted.log', 'Sort a file larger than memory'],
    ['< pairs.tsv | millrace reduce sum', 'Be the shuffle of a pipe'],
  ],
  options: {},
  optionGroups: {},
  isFilter: true,

  plan: async () =>
    definePipeline({
      name: 'sort',
      cut: 'bytes',
      steps: [
        {
          name: 'sort',
          inputs: [JOB_INPUT],
          mapper: { bundle: 'lines-mapper' },
          shuffle: { keyFields: 'line', partition: 'ranges' },
        },
      ],
      join: 'concatenate',
      isQuickWhenSmall: true,
    }),
});
