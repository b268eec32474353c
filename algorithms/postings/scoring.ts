// What the reducers that compute TF-IDF share: their options and the columns of a result.
import { Census } from '../../formats/documents/census.ts';
import { InputError } from '../../lib/errors.ts';
import { choice, flag, integer, text, type Values, withDefault } from '../../lib/options.ts';
import { SCHEME_NAMES } from './weights.ts';

export const corpusSizeOptions = {
  documents: integer(0, 'The number of documents in the corpus'),
  census: text('FILE', "census-mapper's output, instead of --documents"),
};

export const scoreOptions = {
  scheme: withDefault('raw', choice(SCHEME_NAMES, 'How tf and df become a weight')),
  details: flag('Add tf, document length and df as columns'),
};

export const perDocumentOptions = {
  normalize: flag("Scale each document's weights to length 1"),
  top: integer(1, 'Keep the N best terms of each document, and list them by document'),
};

export const documentWeightOptions = { ...corpusSizeOptions, ...scoreOptions, ...perDocumentOptions };

export function corpusSize({ documents, census }: Values<typeof corpusSizeOptions>): number {
  if (documents !== undefined) return documents;
  if (census !== undefined) return new Census(census).documentCount;
  throw new InputError('the size of the corpus is missing. Pass --documents N or --census FILE.');
}

/** How many columns follow the term in a row. */
export function scoreWidth(details: boolean): number {
  return details ? 5 : 2;
}
