import { cutoffOption, readCutoff } from '../../algorithms/postings/cutoff.ts';
import { dfLimitOptions, dfRange } from '../../algorithms/postings/df-limits.ts';
import { forEachTerm } from '../../algorithms/postings/posting-list.ts';
import { corpusSize, corpusSizeOptions } from '../../algorithms/postings/scoring.ts';
import { flag } from '../../lib/options.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Counts the documents that hold each term.',
  reads: 'the lines of df-mapper or postings-mapper, sorted; with --totals or --cutoff, those of postings-mapper',
  writes: 'term TAB df',
  options: {
    totals: flag('Write how often the term occurs in all, in place of its df'),
    ...corpusSizeOptions,
    ...dfLimitOptions,
    ...cutoffOption,
  },

  reduce(task, options) {
    const hasLimits = options['min-df'] !== undefined || options['max-df'] !== undefined;
    return forEachTerm(task, {
      keeps: hasLimits ? dfRange(options, corpusSize(options)) : undefined,
      cutoff: readCutoff(options),
      writes: options.totals ? 'total' : 'df',
    });
  },
});
