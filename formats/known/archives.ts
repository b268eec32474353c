import type { Format } from '../input/format.ts';

export const ARCHIVE_FORMATS: Format[] = [];
