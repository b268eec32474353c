// `make bench`: prints a Markdown table. Outputs that disagree end it; a missed target is only reported.
import { availableParallelism, cpus } from 'node:os';
import { itemsets } from './races/itemsets.ts';
import { iterate, pagerank } from './races/pagerank.ts';
import { index, search } from './races/search.ts';
import { sort } from './races/sort.ts';
import { book, scale, tfidf } from './races/tfidf.ts';
import { wordcount } from './races/wordcount.ts';
import { formatRow, HEADER, type Row } from './report.ts';
import { DATA, sh } from './shell.ts';

const RACES: Record<string, () => AsyncGenerator<Row>> = {
  wordcount,
  tfidf,
  sort,
  book,
  scale,
  index,
  search,
  pagerank,
  iterate,
  itemsets,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RACES);
const unknown = chosen.find((name) => !Object.hasOwn(RACES, name));
if (unknown) {
  console.error(`There is no race "${unknown}". The races are ${Object.keys(RACES).join(', ')}.`);
  process.exit(2);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}\n`);
console.log(HEADER.join('\n'));
for (const name of chosen) {
  for await (const row of RACES[name]()) console.log(formatRow(row));
  await sh(`rm -rf ${DATA}/*.out`);
}
