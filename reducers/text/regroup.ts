import { dfFilter, dfLimitOptions } from '../../algorithms/postings/df-limits.ts';
import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { corpusSize, corpusSizeOptions } from '../../algorithms/postings/scoring.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Adds the term's df to each postings line and keys it by block, which brings each document together again.",
  reads: `${POSTINGS_LINE}, sorted`,
  writes: 'block TAB term TAB part TAB df TAB postings',
  options: { ...corpusSizeOptions, ...dfLimitOptions },

  reduce(task, options) {
    const isKept = dfFilter(options, corpusSize(options), task.reporter);
    const postings = new PostingList(task);

    return {
      key(values) {
        postings.load(values);
        if (isKept(postings.df)) postings.writeByBlock();
      },
      flush: postings.flush,
    };
  },
});
