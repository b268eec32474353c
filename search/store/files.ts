// The names in an index's folder. docs/index-format.md says what the files hold.
import { SCHEME_NAMES } from '../../algorithms/postings/weights.ts';

export const MANIFEST = 'index.json';
export const NEXT_MANIFEST = 'next-index';

export const FORMAT_1_FILES = [
  ...(['terms', 'term-table', 'postings', 'ids', 'texts', 'document-table', 'lengths'] as const),
  ...SCHEME_NAMES.map((scheme) => `norms-${scheme}` as const),
];

export const SEGMENT_FILES = ['documents', 'postings', 'positions'] as const;

/** A segment's own dictionary is kept only until the catalog has taken it in. */
export type SegmentFile = (typeof SEGMENT_FILES)[number] | 'terms';

/** Every update has a generation of its own, so it never writes to a file that the old index needs. */
export const segmentName = (generation: number, number: number) => `segment-${generation}-${number}`;
export const segmentFile = (segment: string, kind: SegmentFile) => `${segment}.${kind}`;
export const catalogFile = (generation: number) => `catalog-${generation}`;
export const sourcesFile = (generation: number) => `sources-${generation}`;

/** Patterns for all that an index of either format may hold besides its manifest. */
export const DATA_FILE_PATTERNS = [
  'segment-[0-9]+-[0-9]+[.][a-z]+',
  NEXT_MANIFEST,
  'catalog-[0-9]+',
  'sources-[0-9]+',
  ...FORMAT_1_FILES,
];
