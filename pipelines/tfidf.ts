import { checkDfLimits, dfLimitOptions } from '../algorithms/postings/df-limits.ts';
import { perDocumentOptions, scoreOptions, scoreWidth } from '../algorithms/postings/scoring.ts';
import { SCHEMES } from '../algorithms/postings/weights.ts';
import { toArguments, type Values } from '../lib/options.ts';
import { type Invocation, JOB_INPUT, type Stage } from '../lib/pipeline.ts';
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
    const stages = needsWholeDocuments ? byDocument(corpus, options) : byTerm(corpus, options);
    return definePipeline({
      name: 'tfidf',
      result: { kind: 'documents', title: 'Top terms by document' },
      steps: [corpus.census, ...stages],
      ...corpus.traits,
    });
  },
});

function invert(corpus: Corpus, hasFullPostings: boolean, reducer: Invocation): Stage {
  const args = [...corpus.args, ...corpus.idArgs, ...(hasFullPostings ? ['--full'] : [])];
  const mapper = { bundle: 'postings-mapper', args };
  return { name: 'invert', inputs: [JOB_INPUT], mapper, shuffle: SECONDARY_SORT, reducer };
}

/** A weight needs only its term's df, so one shuffle is enough. */
function byTerm(corpus: Corpus, options: OwnOptions): Stage[] {
  const needsLength = options.details || SCHEMES[options.scheme].needsLength === true;
  const args = [...CENSUS, ...toArguments({ ...scoreOptions, ...dfLimitOptions }, options)];
  return [invert(corpus, needsLength, { bundle: 'tfidf-reducer', args })];
}

/** Postings go to their term for df, back to their documents for norms and ranks, and then into the final order. */
function byDocument(corpus: Corpus, options: OwnOptions): Stage[] {
  const regroup = { bundle: 'regroup-reducer', args: [...CENSUS, ...toArguments(dfLimitOptions, options)] };
  const weigh: Stage = {
    name: 'weigh',
    inputs: ['invert'],
    shuffle: { ...SECONDARY_SORT, partition: { fields: 1, fewGroups: true } },
    reducer: {
      bundle: 'document-reducer',
      args: [...CENSUS, ...toArguments({ ...scoreOptions, ...perDocumentOptions }, options)],
    },
  };
  const rows: Stage = {
    name: 'rows',
    inputs: ['weigh'],
    shuffle: SECONDARY_SORT,
    reducer: { bundle: 'rows-reducer', args: [`--width=${scoreWidth(options.details)}`] },
  };
  return [invert(corpus, true, regroup), weigh, options.top ? topStage('weigh', options.top) : rows];
}
