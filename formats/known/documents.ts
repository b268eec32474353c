import type { Format } from '../input/format.ts';

export const DOCUMENT_FORMATS: Format[] = [];
