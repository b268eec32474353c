import { dfFilter, dfLimitOptions } from '../../algorithms/postings/df-limits.ts';
import { corpusSize, corpusSizeOptions } from '../../algorithms/postings/scoring.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Lists the terms that are within the df limits.',
  reads: 'term TAB count, sorted by term',
  writes: 'term TAB df',
  options: { ...corpusSizeOptions, ...dfLimitOptions },

  reduce({ out, reporter }, options) {
    const isKept = dfFilter(options, corpusSize(options), reporter);
    return (values) => {
      let df = 0;
      while (values.next()) df += values.number();
      if (isKept(df)) out.field(values.key).number(df).endLine();
    };
  },
});
