import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Counts the documents that hold each term.',
  reads: 'the lines of df-mapper or postings-mapper, sorted',
  writes: 'term TAB df',
  options: {},

  reduce(task) {
    const postings = new PostingList(task);
    return (values) => {
      postings.load(values);
      task.out.field(values.key).number(postings.df).endLine();
    };
  },
});
