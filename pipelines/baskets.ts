// What `itemsets` and `rules` share: the stages from the input to each group's share of the baskets.

import { supportOptions } from '../algorithms/mining/options.ts';
import { wordOptions } from '../algorithms/text/word-options.ts';
import { basketRowOptions, layoutOptions, pairOptions } from '../formats/baskets/options.ts';
import { cutOfTable } from '../formats/tables/options.ts';
import { InputError } from '../lib/errors.ts';
import { type Options, toArguments, type Values } from '../lib/options.ts';
import { type Argument, type Invocation, JOB_INPUT, type Pipeline, type Stage } from '../lib/pipeline.ts';
import { basketReading, cuttingOfPairs, findSourceKind } from './basket-source.ts';
import { CENSUS, corpusOptionGroups, corpusOptions, planCorpus } from './corpus.ts';
import { dfStage } from './df.ts';
import type { JobInput, PlanListener } from './job.ts';

export const basketOptions = { ...supportOptions, ...layoutOptions, ...corpusOptions };
export const basketOptionGroups = { Baskets: layoutOptions, ...corpusOptionGroups };
type BasketOptions = Values<typeof basketOptions>;

export const ITEMS: Argument[] = ['--items', { outputOf: 'frequent' }];

/** Where the baskets come from. */
interface Source {
  traits: Pick<Pipeline, 'cut' | 'separators' | 'reading' | 'peekArgs' | 'fixedTaskBytes'>;
  preparation: Stage[];
  /** How the stage `frequent` gets each item's count. */
  counting: Pick<Stage, 'inputs' | 'mapper'>;
  countingArgs: Argument[];
  input: string;
  args: Argument[];
}

interface Mining {
  /** Options of frequent-reducer besides the support. */
  thresholdArgs?: string[];
  needsWholeBaskets?: boolean;
  miner: Invocation;
  limit?: Stage['limit'];
}

/** The last of these stages is called `mine`. */
export async function planMining(
  options: BasketOptions,
  input: JobInput,
  listener: PlanListener,
  { thresholdArgs = [], needsWholeBaskets, miner, limit }: Mining,
): Promise<{ traits: Source['traits']; stages: Stage[] }> {
  if (options['min-support'] && options['min-count'])
    throw new InputError('give --min-support or --min-count, not both.');
  const source = await planSource(options, input, listener);
  const args = [...toArguments(supportOptions, options), ...thresholdArgs, ...source.countingArgs];
  const frequent: Stage = {
    name: 'frequent',
    ...source.counting,
    shuffle: { keyFields: 1, partition: 'single' },
    reducer: { bundle: 'frequent-reducer', args },
    reports: true,
  };
  const mine: Stage = {
    name: 'mine',
    inputs: [source.input],
    mapper: { bundle: 'shares-mapper', args: [...ITEMS, ...source.args, ...(needsWholeBaskets ? ['--whole'] : [])] },
    shuffle: { keyFields: 1, isHeavy: true },
    reducer: miner,
    limit,
  };
  return { traits: source.traits, stages: [...source.preparation, frequent, mine] };
}

async function planSource(options: BasketOptions, input: JobInput, listener: PlanListener): Promise<Source> {
  const firstGiven = (spec: Options) => toArguments(spec, options)[0]?.split('=')[0];
  const { docs, markup, 'text-field': textField } = corpusOptions;
  const ofDocuments = { docs, markup, 'text-field': textField, ...wordOptions };
  const [forBaskets, forDocuments] = [layoutOptions, ofDocuments].map(firstGiven);
  if (forBaskets && forDocuments) {
    throw new InputError(`${forBaskets} is for lists of items, and ${forDocuments} for documents. Leave one out.`);
  }
  const kind = forDocuments ? 'documents' : await findSourceKind(options, input);
  if (kind === 'documents') return fromDocuments(options, input, listener);
  const reading = basketReading(options);
  const args = toArguments(basketRowOptions, options);
  const peekArgs = [`--as=${kind === 'pairs' ? kind : 'baskets'}`, ...args];
  if (kind === 'pairs') return fromPairs(options, { ...(await cuttingOfPairs(options, input)), reading, peekArgs });
  return fromRows(JOB_INPUT, args, { cut: cutOfTable(options), reading, peekArgs });
}

function fromRows(input: string, args: string[], traits: Source['traits']): Source {
  const counting = { inputs: [input], mapper: { bundle: 'items-mapper', args } };
  return { traits, preparation: [], counting, countingArgs: [], input, args };
}

/** A basket's rows may lie anywhere in the input. */
function fromPairs(options: BasketOptions, traits: Source['traits']): Source {
  const gather: Stage = {
    name: 'baskets',
    inputs: [JOB_INPUT],
    mapper: { bundle: 'pairs-mapper', args: toArguments(pairOptions, options) },
    shuffle: { keyFields: 2, partition: { fields: 1 } },
    reducer: { bundle: 'basket-reducer' },
  };
  return { ...fromRows(gather.name, ['--records'], traits), preparation: [gather] };
}

/** A word's count of baskets is its df. */
async function fromDocuments(options: BasketOptions, input: JobInput, listener: PlanListener): Promise<Source> {
  const corpus = await planCorpus(options, input, listener);
  listener.note('each document is the basket of its words; for lists of items, pass --baskets lines');
  const df = dfStage(corpus);
  const { cut, separators, reading, peekArgs, fixedTaskBytes } = corpus.traits;
  return {
    traits: { cut, separators, reading, peekArgs, fixedTaskBytes },
    preparation: [corpus.census, df],
    counting: { inputs: [df.name] },
    countingArgs: CENSUS,
    input: JOB_INPUT,
    args: corpus.args,
  };
}
