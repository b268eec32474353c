import { integer } from '../lib/options.ts';
import { JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { corpusOptionGroups, corpusOptions, planCorpus } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';
import { rankStage } from './ranking.ts';

const ownOptions = { top: integer(1, 'Keep the N most frequent words') };

export default defineJob({
  name: 'wordcount',
  summary: 'Count how often each word occurs',
  output: 'word TAB count, by word; with --top, by count falling, then word',
  examples: [
    ['book.txt --top 20', 'The 20 most frequent words'],
    ['reports/ --language fr --stem -o counts', 'French stems without stop words, written to a folder'],
  ],
  options: { ...ownOptions, ...corpusOptions },
  optionGroups: { Result: ownOptions, ...corpusOptionGroups },

  async plan(options, input, listener) {
    const corpus = await planCorpus(options, input, listener, { hasDocuments: false });
    // No combiner: the mapper has already added up all that fits in its memory.
    const count: Stage = {
      name: 'count',
      inputs: [JOB_INPUT],
      mapper: { bundle: 'wordcount-mapper', args: corpus.args },
      shuffle: { keyFields: 1 },
      reducer: { bundle: 'sum-reducer' },
    };
    const steps = options.top ? [count, rankStage(count.name, options.top)] : [count];
    return definePipeline({ name: 'wordcount', result: { kind: 'top', title: 'Top words' }, steps, ...corpus.traits });
  },
});
