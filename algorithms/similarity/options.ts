import { decimal, flag, integer, type Values } from '../../lib/options.ts';
import { corpusSize, corpusSizeOptions, scoreOptions } from '../postings/scoring.ts';
import type { Weighing } from '../postings/weighing-kernel.ts';
import { SCHEMES } from '../postings/weights.ts';

export const neighbourOptions = {
  top: integer(1, 'Keep the N nearest others of each document'),
  'min-score': decimal(1, 'Keep only pairs with at least this cosine, such as 0.9 for near-duplicates'),
  details: flag('Add a column with the count of terms that the two documents share'),
};

export const weighingOptions = { ...corpusSizeOptions, scheme: scoreOptions.scheme };

export function weighingOf(options: Values<typeof weighingOptions>): Weighing {
  return { scheme: SCHEMES[options.scheme], documentCount: corpusSize(options) };
}

/**
 * A search for cosines of at least `threshold` leaves out the commonest terms of a document, up to this norm. Anything
 * below the threshold would be exact, but the nearer to it, the more pairs need a second look.
 */
export function skippableNorm(threshold: number): number {
  return 0.8 * threshold * Math.sqrt(threshold);
}
