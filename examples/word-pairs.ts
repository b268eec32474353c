// The pairs of words that share lines far more often than by chance, by pointwise mutual information (PMI).
//   millrace run examples/word-pairs.ts data/mill-log.txt
import { lines, words } from 'millrace';

const sets = lines().map((line) => [...new Set(words(line, { language: 'en' }))]);
const counts = sets.flatMap((set) => set).countBy((word) => word);
const wordOf = ([word]: [string, number]) => word;

export default sets
  .flatMap((set) => set.flatMap((a) => set.filter((b) => a < b).map((b) => ({ a, b }))))
  .countBy(({ a, b }) => [a, b])
  .flatMap(([[a, b], together]) => (together > 1 ? [{ a, b, together }] : []))
  .join(counts, ({ a }) => a, wordOf)
  .join(counts, ([{ b }]) => b, wordOf)
  .withSide(sets.countBy(() => 'lines'))
  .map(([[[{ a, b, together }, [, ofA]], [, ofB]], [[, all]]]) => ({ a, b, pmi: Math.log2((together * all) / (ofA * ofB)) }))
  .top(5, ({ pmi }) => pmi);
