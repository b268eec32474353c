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

  reduce({ out, memoryBytes, reporter }, options) {
    const isKept = dfFilter(options, corpusSize(options), reporter);
    const postings = new PostingList(memoryBytes);

    return (values) => {
      postings.load(values);
      if (!isKept(postings.df)) return;
      while (postings.nextLine()) {
        out.field(postings.block).field(values.key).field(postings.part);
        out.number(postings.df).field(postings.rest()).endLine();
      }
    };
  },
});
