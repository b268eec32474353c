/** A term's weight in a document is `tf(…) * idf(…)`. */
export interface Scheme {
  tf(count: number, documentLength: number): number;
  idf(documentCount: number, df: number): number;
  needsLength?: boolean;
  isNormalized?: boolean;
}

const log10Idf = (documentCount: number, df: number): number => Math.log10(documentCount / df);
const smoothIdf = (documentCount: number, df: number): number => Math.log((documentCount + 1) / (df + 1));

const schemes = {
  raw: { tf: (count) => count, idf: (documentCount, df) => Math.log(documentCount / df) },
  log: { tf: (count) => Math.log10(1 + count), idf: log10Idf },
  sublinear: { tf: (count) => 1 + Math.log10(count), idf: log10Idf },
  relative: { tf: (count, length) => count / length, idf: log10Idf, needsLength: true },
  spark: { tf: (count) => count, idf: smoothIdf },
  sklearn: { tf: (count) => count, idf: (documentCount, df) => smoothIdf(documentCount, df) + 1, isNormalized: true },
} satisfies Record<string, Scheme>;

export type SchemeName = keyof typeof schemes;
export const SCHEMES: Record<SchemeName, Scheme> = schemes;
export const SCHEME_NAMES = Object.keys(schemes) as SchemeName[];
