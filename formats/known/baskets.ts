import type { Format } from '../input/format.ts';

export const BASKET_FORMATS: Format[] = [];
