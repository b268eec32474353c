import { POSTINGS_LINE } from '../../algorithms/postings/format.ts';
import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Lists how often each term occurs in each document.',
  reads: `${POSTINGS_LINE}, sorted`,
  writes: 'term TAB doc TAB count',
  options: {},

  reduce({ out, memoryBytes }) {
    const postings = new PostingList(memoryBytes);
    return (values) => {
      postings.load(values);
      while (postings.next()) out.field(values.key).field(postings.doc).number(postings.tf).endLine();
    };
  },
});
