// The pairs of words that share lines far more often than by chance, by pointwise mutual information (PMI).
//   millrace run examples/word-pairs.ts data/mill-log.txt
import { lines, words } from 'millrace';

const distinctWords = (line: string) => [...new Set(words(line, { language: 'en' }))];
const pairsOf = (all: string[]) => all.flatMap((a) => all.filter((b) => a < b).map((b) => [a, b] as const));
const wordOf = ([word]: [string, number]) => word;
const counts = lines()
  .flatMap(distinctWords)
  .countBy((word) => word);

export default lines()
  .flatMap((line) => pairsOf(distinctWords(line)))
  .countBy((pair) => pair)
  .filter(([, count]) => count > 1)
  .withSide(lines().countBy(() => 'lines'))
  .map(([[[a, b], count], [[, lineCount]]]) => ({ a, b, count, lineCount }))
  .join(counts, ({ a }) => a, wordOf)
  .join(counts, ([{ b }]) => b, wordOf)
  .map(([[{ a, b, count, lineCount }, [, ofA]], [, ofB]]) => ({
    a,
    b,
    pmi: Math.log2((count * lineCount) / (ofA * ofB)),
  }))
  .top(5, ({ pmi }) => pmi);
