import { SCHEME_NAMES } from '../../algorithms/postings/weights.ts';

export const MANIFEST = 'index.json';

export const DATA_FILES = [
  ...(['terms', 'term-table', 'postings', 'ids', 'texts', 'document-table', 'lengths'] as const),
  ...SCHEME_NAMES.map((scheme) => `norms-${scheme}` as const),
];

export type DataFile = (typeof DATA_FILES)[number];
