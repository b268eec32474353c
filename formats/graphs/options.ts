import { choice, flag, type Values, withDefault } from '../../lib/options.ts';
import { readingOptions } from '../input/read-text.ts';
import { tableOptions } from '../tables/separators.ts';

export const weightedOption = { weighted: flag('Share rank in proportion to a third column') };

export const graphOptions = {
  graph: withDefault('edges', choice(['edges', 'adjacency'], 'A line is `source target`, or `node neighbour…`')),
  undirected: flag('Every edge goes both ways'),
  ...weightedOption,
  ...tableOptions,
  ...readingOptions,
};

export type GraphOptions = Values<typeof graphOptions>;
