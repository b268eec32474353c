import { InputError } from '../../lib/errors.ts';
import { choice, flag, text, type Values } from '../../lib/options.ts';
import { readingOptions } from '../input/read-text.ts';
import { tableOptions } from '../tables/options.ts';

export const weightedOption = { weighted: flag("Share rank in proportion to the edges' weights") };

export const graphOptions = {
  graph: choice(
    ['edges', 'adjacency'],
    'A line is `source target`, or `node neighbour…` (default: edges, unless the first lines leave no doubt)',
  ),
  'source-field': text('NAME', 'The column where an edge starts: its name, or its number from 1'),
  'target-field': text('NAME', 'The column where an edge ends'),
  'weight-field': text('NAME', 'The column or attribute with the weight; implies --weighted'),
  undirected: flag('Every edge goes both ways, whatever the file says'),
  directed: flag('Every edge goes only the way that it is written, whatever the file says'),
  ...weightedOption,
  ...tableOptions,
  ...readingOptions,
};

export type GraphOptions = Values<typeof graphOptions>;

export function choosesEnds(options: GraphOptions): boolean {
  return Boolean(options['source-field'] || options['target-field']);
}

/** Refuses options that contradict each other, and fills in what they imply. */
export function settled<Given extends GraphOptions>(options: Given): Given {
  const weighted = options.weighted || options['weight-field'] !== undefined;
  if (options.directed && options.undirected)
    throw new InputError('--directed and --undirected contradict each other. Leave out one of them.');
  if (options.graph === 'adjacency' && weighted)
    throw new InputError(
      `an adjacency list has no weights. Leave out --${options.weighted ? 'weighted' : 'weight-field'}.`,
    );
  if (options.graph === 'adjacency' && choosesEnds(options))
    throw new InputError('an adjacency list has no columns to choose. Leave out --source-field and --target-field.');
  return { ...options, weighted };
}
