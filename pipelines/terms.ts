// Which terms a job has: words or n-grams, and all of them or the most frequent.
import { gramOptions } from '../algorithms/text/gram-sizes.ts';
import { integer, type Values } from '../lib/options.ts';
import { type Argument, JOB_INPUT, type Stage } from '../lib/pipeline.ts';
import { type Corpus, SECONDARY_SORT } from './corpus.ts';
import { rankStage } from './ranking.ts';

export const termOptions = {
  ...gramOptions,
  'max-features': integer(1, 'Keep only the N terms that occur most often in all documents together'),
};

const DETAIL_ARGS = { brief: [], full: ['--full', '--unsorted'], sorted: ['--full'] };

export function invertStage(corpus: Corpus, detail: keyof typeof DETAIL_ARGS = 'brief'): Stage {
  const args = [...corpus.args, ...corpus.idArgs, ...DETAIL_ARGS[detail]];
  return { name: 'invert', inputs: [JOB_INPUT], mapper: { bundle: 'postings-mapper', args } };
}

/**
 * Brings each term's postings from `invert` to a reducer. With --max-features, they first go to one that counts them,
 * and the terms within `dfLimits` are ranked. `name` is that of the last stage, if it is not `invert` itself.
 */
export function termStages(
  invert: Stage,
  { name, reducer }: { name: string; reducer: { bundle: string; args?: Argument[] } },
  { 'max-features': limit }: Pick<Values<typeof termOptions>, 'max-features'>,
  dfLimits: Argument[] = [],
): Stage[] {
  if (limit === undefined) return [{ ...invert, shuffle: SECONDARY_SORT, reducer }];
  const byTerm = { inputs: [invert.name], shuffle: SECONDARY_SORT };
  const last = { bundle: 'top-reducer', args: [`--limit=${limit}`, '--last'] };
  return [
    invert,
    { name: 'totals', ...byTerm, reducer: { bundle: 'df-reducer', args: ['--totals', ...dfLimits] } },
    { ...rankStage('totals', limit), name: 'cutoff', reducer: last },
    { name, ...byTerm, reducer: { ...reducer, args: [...(reducer.args ?? []), '--cutoff', { outputOf: 'cutoff' }] } },
  ];
}
