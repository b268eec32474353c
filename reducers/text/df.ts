import { forEachTerm } from '../../algorithms/postings/posting-list.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: 'Counts the documents that hold each term.',
  reads: 'the lines of df-mapper or postings-mapper, sorted',
  writes: 'term TAB df',
  options: {},

  reduce: (task) => forEachTerm(task, { writes: 'df' }),
});
