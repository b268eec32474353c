// What one would write in place of examples/word-count.ts: one thread, its regular expression and a Map.
import { readFileSync, writeFileSync } from 'node:fs';

const [corpus, output] = process.argv.slice(2);
const counts = new Map();
for (const line of readFileSync(corpus, 'utf8').split('\n')) {
  for (const word of line.toLowerCase().match(/\p{L}+/gu) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
}
writeFileSync(output, Array.from(counts, ([word, count]) => `${word}\t${count}\n`).join(''));
