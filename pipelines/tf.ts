import { corpusOptionGroups, corpusOptions, planCorpus } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';
import { invertStage, termOptions, termStages } from './terms.ts';

export default defineJob({
  name: 'tf',
  summary: 'Count each term in each document',
  output: 'term TAB doc TAB count, by term, then documents in input order',
  columns: () => ({ term: 'text', doc: 'text', count: 'number' }),
  examples: [
    ['chapters/', 'Each file is a document'],
    ['posts.jsonl --id-field url --text-field body', 'Each record is a document'],
  ],
  options: { ...termOptions, ...corpusOptions },
  optionGroups: { Result: termOptions, ...corpusOptionGroups },

  async plan(options, input, listener) {
    const corpus = await planCorpus(options, input, listener);
    const stages = termStages(invertStage(corpus), { name: 'rows', reducer: { bundle: 'tf-reducer' } }, options);
    const steps = corpus.isNumbered ? [corpus.census, ...stages] : stages;
    return definePipeline({
      name: 'tf',
      result: { kind: 'documents', title: 'Most frequent terms by document' },
      steps,
      ...corpus.traits,
    });
  },
});
