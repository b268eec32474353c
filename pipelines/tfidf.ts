import { checkDfLimits, dfLimitOptions } from '../algorithms/postings/df-limits.ts';
import { perDocumentOptions, scoreOptions, scoreWidth } from '../algorithms/postings/scoring.ts';
import { SCHEMES } from '../algorithms/postings/weights.ts';
import { toArguments, type Values } from '../lib/options.ts';
import { JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { CENSUS, type Corpus, corpusOptionGroups, corpusOptions, planCorpus, SECONDARY_SORT } from './corpus.ts';
import { definePipeline } from './define-pipeline.ts';
import { defineJob } from './job.ts';
import { topStage } from './ranking.ts';

const ownOptions = { ...scoreOptions, ...perDocumentOptions, ...dfLimitOptions };
type OwnOptions = Values<typeof ownOptions>;

export default defineJob({
  name: 'tfidf',
  summary: 'Weigh each term in each document',
  output: 'term TAB doc TAB score, by term, then documents in input order; with --top, by document, then score falling',
  examples: [
    ['chapters/ --top 5 --language en', 'The five most distinctive words of each chapter'],
    ['corpus.txt --scheme sklearn -o weights', "The weights of scikit-learn's TfidfVectorizer"],
    ['posts.csv --min-df 2 --max-df 50% --details', 'Without rare and common terms; with tf, length and df'],
  ],
  options: { ...ownOptions, ...corpusOptions },
  optionGroups: { Result: ownOptions, ...corpusOptionGroups },

  async plan(options, input, listener) {
    checkDfLimits(options);
    const tokens = options.tokens ?? (options.scheme === 'sklearn' ? 'sklearn' : undefined);
    const corpus = await planCorpus({ ...options, tokens }, input, listener);
    const needsWholeDocuments = options.normalize || options.top || SCHEMES[options.scheme].isNormalized;
    const stages = needsWholeDocuments ? byDocument(corpus, options, input.isLocal) : byTerm(corpus, options);
    return definePipeline({
      name: 'tfidf',
      result: { kind: 'documents', title: 'Top terms by document' },
      steps: [corpus.census, ...stages],
      ...corpus.traits,
    });
  },
});

function invert(corpus: Corpus, hasFullPostings: boolean): Stage {
  const args = [...corpus.args, ...corpus.idArgs, ...(hasFullPostings ? ['--full'] : [])];
  return { name: 'invert', inputs: [JOB_INPUT], mapper: { bundle: 'postings-mapper', args } };
}

/** A weight needs only its term's df, so one shuffle is enough. */
function byTerm(corpus: Corpus, options: OwnOptions): Stage[] {
  const needsLength = options.details || SCHEMES[options.scheme].needsLength === true;
  const args = [...CENSUS, ...toArguments({ ...scoreOptions, ...dfLimitOptions }, options)];
  return [{ ...invert(corpus, needsLength), shuffle: SECONDARY_SORT, reducer: { bundle: 'tfidf-reducer', args } }];
}

/**
 * Postings go to their term for df, back to their documents for norms and ranks, and then into the final order.
 * On one machine they stay where they are, and the dfs come to them, if those fit in memory.
 */
function byDocument(corpus: Corpus, options: OwnOptions, isLocal: boolean): Stage[] {
  const limits = toArguments(dfLimitOptions, options);
  const weights = [...CENSUS, ...toArguments({ ...scoreOptions, ...perDocumentOptions }, options)];
  const regroup = { shuffle: SECONDARY_SORT, reducer: { bundle: 'regroup-reducer', args: [...CENSUS, ...limits] } };
  const weigh = (input: string): Stage => ({
    name: 'weigh',
    inputs: [input],
    shuffle: { ...SECONDARY_SORT, partition: { fields: 1, fewGroups: true } },
    reducer: { bundle: 'document-reducer', args: weights },
  });
  if (!isLocal) return [{ ...invert(corpus, true), ...regroup }, weigh('invert'), finalOrder('weigh', options)];

  const dfs: Stage = {
    name: 'dfs',
    inputs: ['invert'],
    mapper: { bundle: 'terms-mapper' },
    shuffle: { keyFields: 1, isHeavy: true },
    reducer: { bundle: 'sum-reducer' },
  };
  const withDfs: Stage = {
    ...finalOrder('invert', options),
    onlyIf: { table: 'dfs', fits: true },
    takesWholeParts: true,
    mapper: { bundle: 'document-mapper', args: ['--dfs', { outputOf: 'dfs' }, ...weights, ...limits] },
  };
  const without = [{ name: 'regroup', inputs: ['invert'], ...regroup }, weigh('regroup'), finalOrder('weigh', options)];
  return [
    invert(corpus, true),
    dfs,
    withDfs,
    ...without.map((stage) => ({ ...stage, onlyIf: { table: 'dfs', fits: false } })),
  ];
}

function finalOrder(input: string, { top, details }: OwnOptions): Stage {
  const reducer = { bundle: 'rows-reducer', args: [`--width=${scoreWidth(details)}`] };
  if (!top) return { name: 'rows', inputs: [input], shuffle: SECONDARY_SORT, reducer };
  // Few rows come this far besides the best, so a combiner would drop next to none.
  return {
    ...topStage(input, top),
    combiner: undefined,
    shuffle: { keyFields: 3, partition: 'single', hasSeparateGroups: true },
  };
}
