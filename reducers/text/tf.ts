import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Lists how often each term occurs in each document.',
  reads: `${POSTINGS_LINE}, sorted`,
  writes: 'term TAB doc TAB count',
  options: {},

  reduce(task) {
    const postings = new PostingList(task);
    return {
      key(values) {
        postings.load(values);
        postings.writeRows();
      },
      flush: postings.flush,
    };
  },
});
