// The built-in jobs that can be sources, each with the way from a line of its result to a typed row.
import { unescapeField } from '../../lib/records/escape.ts';

type Cell = (field: string) => unknown;

const text: Cell = unescapeField;

/** Commas divide the items, and a comma inside one has a backslash before it. */
const items: Cell = (field) =>
  Array.from(field.matchAll(/(?:\\.|[^,\\])+/gs), ([item]) =>
    item.replace(/\\./gs, (pair) => (pair === '\\,' ? ',' : unescapeField(pair))),
  );

function rowReader(columns: Record<string, Cell>): (line: string) => unknown {
  const [names, cells] = [Object.keys(columns), Object.values(columns)];
  return (line) => {
    const row: Record<string, unknown> = {};
    const fields = line.split('\t');
    for (let at = 0; at < fields.length; at++) row[names[at]] = cells[at](fields[at]);
    return row;
  };
}

export const ROW_READERS = {
  wordcount: rowReader({ word: text, count: Number }),
  tf: rowReader({ term: text, doc: text, count: Number }),
  df: rowReader({ term: text, df: Number }),
  tfidf: rowReader({ term: text, doc: text, score: Number, tf: Number, length: Number, df: Number }),
  similar: rowReader({ doc: text, other: text, cosine: Number, shared: Number }),
  links: rowReader({ source: text, target: text }),
  pagerank: rowReader({ node: text, rank: Number }),
  itemsets: rowReader({ items, count: Number, support: Number }),
  rules: rowReader({
    antecedent: items,
    consequent: items,
    count: Number,
    support: Number,
    confidence: Number,
    lift: Number,
  }),
};
