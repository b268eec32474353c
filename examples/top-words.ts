// The ten most frequent words, without English stop words.
//   millrace run examples/top-words.ts data/mill
import { lines, words } from 'millrace';

export default lines()
  .flatMap((line) => words(line, { language: 'en' }))
  .countBy((word) => word)
  .top(10, ([, count]) => count);
