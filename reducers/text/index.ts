import { appendNumber, LINE_BYTES, STORED_MARK } from '../../algorithms/postings/index-stream.ts';
import { PostingList } from '../../algorithms/postings/posting-list.ts';
import { Span } from '../../lib/bytes/span.ts';
import { defineReducer } from '../../lib/task/program.ts';

export default defineReducer({
  summary: "Packs each term's postings as the index stores them.",
  reads: "index-mapper's lines, sorted",
  writes: 'term TAB df TAB packed postings in base64, and the lines that start with a space',
  options: {},

  reduce({ out, memoryBytes, reporter }) {
    const postings = new PostingList(memoryBytes);
    const packed = new Span();

    function writePacked(term: Span): void {
      out.field(term).number(postings.df).base64(packed).endLine();
      packed.clear();
    }

    return (values) => {
      if (values.key.bytes[0] === STORED_MARK) {
        // Only the settings come more than once, and one copy is enough.
        if (values.next()) out.field(values.line).endLine();
        return;
      }
      postings.load(values);
      for (let last = 0; postings.nextLine(); ) {
        for (let document = postings.nextNumber(); document >= 0; last = document, document = postings.nextNumber()) {
          if (packed.end >= LINE_BYTES) writePacked(values.key);
          appendNumber(packed, document - last);
          appendNumber(packed, postings.tf);
        }
      }
      writePacked(values.key);
      reporter.count('terms');
    };
  },
});
