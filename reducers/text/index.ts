import { STORED_MARK } from '../../algorithms/postings/index-stream.ts';
import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Packs each term's postings as the index stores them.",
  reads: "index-mapper's lines, sorted",
  writes: 'term TAB df TAB packed postings in base64, and the lines that start with a space',
  options: {},

  reduce(task) {
    const { out, reporter } = task;
    const postings = new PostingList(task);

    return (values) => {
      if (values.key.bytes[0] === STORED_MARK) {
        // Only the settings come more than once, and one copy is enough.
        if (values.next()) out.field(values.line).endLine();
        return;
      }
      postings.load(values);
      postings.pack((packed) => out.field(values.key).number(postings.df).base64(packed).endLine());
      reporter.count('terms');
    };
  },
});
