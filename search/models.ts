// A document's score is the sum of its terms' contributions, over a divisor.
import { SCHEMES, type SchemeName } from '../algorithms/postings/weights.ts';
import { sum } from '../lib/units.ts';
import type { Index } from './store/reader.ts';

export const MODEL_NAMES = ['bm25', 'cosine', 'query-cosine', 'dot'] as const;

export interface ModelSettings {
  model: (typeof MODEL_NAMES)[number];
  scheme: SchemeName;
  k1: number;
  b: number;
}

/** The kernel works this one out itself: idf · tf / (tf + k1 · (1 - b + b · length / averageLength)). */
export interface Bm25 {
  k1: number;
  b: number;
  averageLength: number;
}

export interface Model {
  idf(df: number): number;
  /** What a term contributes to a document. */
  contribution: Bm25 | ((tf: number, idf: number) => number);
  /** Whether a word that the query repeats counts each time. */
  countsRepeats?: boolean;
  /** Whether the divisor uses the sum of (tf · idf)² over the query's terms. */
  needsSquares?: boolean;
  /** Takes the query's distinct terms. */
  divisor?(terms: { idf: number; weight: number }[]): (document: number, sumOfSquares: number) => number;
}

export function createModel(index: Index, { model, scheme: schemeName, k1, b }: ModelSettings): Model {
  const { documents: count, words } = index.manifest;
  const dot: Model = { idf: (df) => SCHEMES.raw.idf(count, df), contribution: (tf, idf) => tf * idf * idf };

  switch (model) {
    case 'bm25':
      return {
        idf: (df) => Math.log(1 + (count - df + 0.5) / (df + 0.5)),
        contribution: { k1, b, averageLength: words / count },
        countsRepeats: true,
      };
    case 'cosine': {
      const scheme = SCHEMES[schemeName];
      const norms = index.norms(schemeName);
      return {
        idf: (df) => scheme.idf(count, df),
        contribution: (tf, idf) => scheme.tf(tf, 1) * idf,
        divisor(terms) {
          const queryNorm = Math.sqrt(sum(terms.map(({ weight }) => weight ** 2)));
          return (document) => norms.at(document) * queryNorm;
        },
      };
    }
    case 'query-cosine':
      return {
        ...dot,
        needsSquares: true,
        divisor(terms) {
          const querySquares = sum(terms.map(({ idf, weight }) => (weight * idf) ** 2));
          return (_, sumOfSquares) => Math.sqrt(sumOfSquares * querySquares);
        },
      };
    case 'dot':
      return dot;
  }
}
