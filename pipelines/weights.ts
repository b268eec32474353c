// The stages that weigh terms in documents.
import { checkDfLimits, dfLimitOptions } from '../algorithms/postings/df-limits.ts';
import { perDocumentOptions, scoreOptions } from '../algorithms/postings/scoring.ts';
import { SCHEMES } from '../algorithms/postings/weights.ts';
import { joinsWords } from '../algorithms/text/gram-sizes.ts';
import { toArguments, type Values } from '../lib/options.ts';
import type { Argument, Stage } from '../lib/pipeline.ts';
import { CENSUS, type Corpus, type corpusOptions, planCorpus, SECONDARY_SORT } from './corpus.ts';
import type { JobInput, PlanListener } from './job.ts';
import { invertStage, termOptions, termStages } from './terms.ts';

export const weightOptions = { scheme: scoreOptions.scheme, ...dfLimitOptions, ...termOptions };
type WeightOptions = Values<typeof weightOptions>;

export function planWeights(
  options: WeightOptions & Values<typeof corpusOptions>,
  input: JobInput,
  listener: PlanListener,
): Promise<Corpus> {
  checkDfLimits(options);
  const tokens = options.tokens ?? (options.scheme === 'sklearn' ? 'sklearn' : undefined);
  return planCorpus({ ...options, tokens }, input, listener);
}

function dfLimits(options: WeightOptions): Argument[] {
  return [...CENSUS, ...toArguments(dfLimitOptions, options)];
}

/** Writes rows whose weight needs only its term's df, so one shuffle is enough. */
export function termWeights(corpus: Corpus, options: WeightOptions & Values<typeof scoreOptions>): Stage[] {
  const needsLength = options.details || SCHEMES[options.scheme].needsLength === true;
  const args = [...CENSUS, ...toArguments({ ...scoreOptions, ...dfLimitOptions }, options)];
  const weigh = { name: 'weigh', reducer: { bundle: 'tfidf-reducer', args } };
  return termStages(invertStage(corpus, needsLength ? 'full' : 'brief'), weigh, options, dfLimits(options));
}

function regroup(options: WeightOptions) {
  return { name: 'regroup', reducer: { bundle: 'regroup-reducer', args: dfLimits(options) } };
}

/** The last stage writes the full postings of the terms that are kept, as `block term part df postings`. */
export function regroupStages(corpus: Corpus, options: WeightOptions): Stage[] {
  return termStages(invertStage(corpus, 'full'), regroup(options), options, dfLimits(options));
}

/**
 * Postings go to their term for df, back to their documents for norms and ranks, and then on to `next`.
 * On one machine they stay where they are, and the dfs come to them, if those fit in memory.
 */
export function documentWeights(
  corpus: Corpus,
  options: WeightOptions & Values<typeof scoreOptions & typeof perDocumentOptions>,
  { isLocal }: JobInput,
  next: Omit<Stage, 'inputs' | 'mapper'>,
): Stage[] {
  const weights = [...CENSUS, ...toArguments({ ...scoreOptions, ...perDocumentOptions }, options)];
  const weighAfter = (stages: Stage[]): Stage[] => [
    ...stages,
    {
      name: 'weigh',
      inputs: [stages[stages.length - 1].name],
      shuffle: { ...SECONDARY_SORT, partition: { fields: 1, fewGroups: true } },
      reducer: { bundle: 'document-reducer', args: weights },
    },
    { ...next, inputs: ['weigh'] },
  ];
  // The dfs of n-grams seldom fit, and their table has no totals to hold against a cutoff.
  if (!isLocal || joinsWords(options) || options['max-features']) return weighAfter(regroupStages(corpus, options));

  const invert = invertStage(corpus, 'sorted');
  const dfs: Stage = {
    name: 'dfs',
    inputs: [invert.name],
    mapper: { bundle: 'terms-mapper' },
    shuffle: { keyFields: 1, isHeavy: true },
    reducer: { bundle: 'sum-reducer' },
  };
  const args = ['--dfs', { outputOf: dfs.name }, ...weights, ...toArguments(dfLimitOptions, options)];
  const withDfs: Stage = {
    ...next,
    inputs: [invert.name],
    onlyIf: { table: dfs.name, fits: true },
    takesWholeParts: true,
    mapper: { bundle: 'document-mapper', args },
  };
  const without = weighAfter([{ ...regroup(options), inputs: [invert.name], shuffle: SECONDARY_SORT }]);
  return [invert, dfs, withDfs, ...without.map((stage) => ({ ...stage, onlyIf: { table: dfs.name, fits: false } }))];
}
