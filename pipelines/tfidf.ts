import { perDocumentOptions, scoreOptions, scoreWidth } from '../algorithms/postings/scoring.ts';
import { SCHEMES } from '../algorithms/postings/weights.ts';
import type { Values } from '../lib/options.ts';
import type { Stage } from '../lib/pipeline.ts';
import { corpusOptionGroups, corpusOptions, SECONDARY_SORT } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';
import { topStage } from './ranking.ts';
import { documentWeights, planWeights, termWeights, weightOptions } from './weights.ts';

const ownOptions = { ...scoreOptions, ...perDocumentOptions, ...weightOptions };

export default defineJob({
  name: 'tfidf',
  summary: 'Weigh each term in each document',
  output: 'term TAB doc TAB score, by term, then documents in input order; with --top, by document, then score falling',
  columns: ({ details }) => ({
    term: 'text',
    doc: 'text',
    score: 'number',
    ...(details && { tf: 'number', length: 'number', df: 'number' }),
  }),
  examples: [
    ['chapters/ --top 5 --language en', 'The five most distinctive words of each chapter'],
    ['corpus.txt --scheme sklearn -o weights', "The weights of scikit-learn's TfidfVectorizer"],
    ['posts.csv --min-df 2 --max-df 50% --details', 'Without rare and common terms; with tf, length and df'],
    ['posts.csv --ngrams 1-2 --max-features 5000', 'The 5,000 most frequent words and pairs of words'],
  ],
  options: { ...ownOptions, ...corpusOptions },
  optionGroups: { Result: ownOptions, ...corpusOptionGroups },

  async plan(options, input, listener) {
    const corpus = await planWeights(options, input, listener);
    const needsWholeDocuments = options.normalize || options.top || SCHEMES[options.scheme].isNormalized;
    const stages = needsWholeDocuments
      ? documentWeights(corpus, options, input, finalOrder(options))
      : termWeights(corpus, options);
    return definePipeline({
      name: 'tfidf',
      result: { kind: 'documents', title: 'Top terms by document' },
      steps: [corpus.census, ...stages],
      ...corpus.traits,
    });
  },
});

function finalOrder({ top, details }: Values<typeof ownOptions>): Omit<Stage, 'inputs'> {
  const reducer = { bundle: 'rows-reducer', args: [`--width=${scoreWidth(details)}`] };
  if (!top) return { name: 'rows', shuffle: SECONDARY_SORT, reducer };
  // Few rows come this far besides the best, so a combiner would drop next to none.
  return {
    ...topStage('weigh', top),
    combiner: undefined,
    shuffle: { keyFields: 3, partition: 'single', hasSeparateGroups: true },
  };
}
