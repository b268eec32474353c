import type { Format } from '../input/format.ts';

export const GRAPH_FORMATS: Format[] = [];
