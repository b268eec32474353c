// A document's score is the sum of its terms' contributions, over a divisor.
import { SCHEMES, type SchemeName } from '../algorithms/postings/weights.ts';
import type { Index } from './store/reader.ts';

export const MODEL_NAMES = ['bm25', 'cosine', 'query-cosine', 'dot'] as const;

export interface ModelSettings {
  model: (typeof MODEL_NAMES)[number];
  scheme: SchemeName;
  k1: number;
  b: number;
}

export interface Model {
  /** What a term with this df contributes to a document. */
  contribution(df: number): (tf: number, document: number) => number;
  /** For a model with no divisor: the most that such a term can contribute. */
  ceiling?(df: number): number;
  /** Whether a word that the query repeats counts each time. */
  countsRepeats?: boolean;
  /** For a model that divides by the length of the document's vector over the query's terms: their idf. */
  idfOfSquares?(df: number): number;
  /** `dfs` are those of the query's distinct terms. */
  divisor?(dfs: number[]): (document: number, sumOfSquares: number) => number;
}

export function createModel(index: Index, { model, scheme: schemeName, k1, b }: ModelSettings): Model {
  const { documents: count, words } = index.manifest;
  const rawIdf = (df: number) => SCHEMES.raw.idf(count, df);
  const bm25Idf = (df: number) => Math.log(1 + (count - df + 0.5) / (df + 0.5));
  const dot: Model = {
    contribution(df) {
      const idf = rawIdf(df);
      return (tf) => tf * idf * idf;
    },
  };

  switch (model) {
    case 'bm25':
      return {
        countsRepeats: true,
        ceiling: bm25Idf,
        contribution(df) {
          const idf = bm25Idf(df);
          const averageLength = words / count;
          return (tf, document) => (idf * tf) / (tf + k1 * (1 - b + (b * index.lengths.at(document)) / averageLength));
        },
      };
    case 'cosine': {
      const scheme = SCHEMES[schemeName];
      const norms = index.norms(schemeName);
      return {
        contribution(df) {
          const idf = scheme.idf(count, df);
          return (tf) => scheme.tf(tf, 1) * idf;
        },
        divisor: (dfs) => (document) => norms.at(document) * Math.sqrt(dfs.length),
      };
    }
    case 'query-cosine':
      return {
        ...dot,
        idfOfSquares: rawIdf,
        divisor(dfs) {
          const querySquares = dfs.reduce((total, df) => total + rawIdf(df) ** 2, 0);
          return (_, sumOfSquares) => Math.sqrt(sumOfSquares * querySquares);
        },
      };
    case 'dot':
      return dot;
  }
}
