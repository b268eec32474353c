import { JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { corpusOptionGroups, corpusOptions, planCorpus, SECONDARY_SORT } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';

export default defineJob({
  name: 'tf',
  summary: 'Count each term in each document',
  output: 'term TAB doc TAB count, by term, then documents in input order',
  examples: [
    ['chapters/', 'Each file is a document'],
    ['posts.jsonl --id-field url --text-field body', 'Each record is a document'],
  ],
  options: corpusOptions,
  optionGroups: corpusOptionGroups,

  async plan(options, input, listener) {
    const corpus = await planCorpus(options, input, listener);
    const invert: Stage = {
      name: 'invert',
      inputs: [JOB_INPUT],
      mapper: { bundle: 'postings-mapper', args: [...corpus.args, ...corpus.idArgs] },
      shuffle: SECONDARY_SORT,
      reducer: { bundle: 'tf-reducer' },
    };
    const steps = corpus.isNumbered ? [corpus.census, invert] : [invert];
    return definePipeline({
      name: 'tf',
      result: { kind: 'documents', title: 'Most frequent terms by document' },
      steps,
      ...corpus.traits,
    });
  },
});
