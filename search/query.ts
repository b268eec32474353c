import type { Analyzer } from '../algorithms/text/words.ts';
import { droppedWordsOf, type Phrase, placesIn, termsOf } from './query/phrase.ts';

export { type Phrase, placesIn, termsOf };

export interface Query {
  /** The terms that score, in order of first use, with how often each was given. */
  terms: Map<string, number>;
  required: Phrase[];
  excluded: Phrase[];
  /** Words outside phrases that the index's options drop. */
  dropped: string[];
}

/** A quote that is never closed runs to the end. A dash excludes only at the start of a word. */
const PART = /(?<=^|\s)(-)(?:["“”]([^"“”]*)["“”]?|([^\s"“”-][^\s"“”]*))|["“”]([^"“”]*)["“”]?|[^\s"“”]+/g;

export function parseQuery(text: string, analyzer: Analyzer, { hasOperators = true } = {}): Query {
  const query: Query = { terms: new Map(), required: [], excluded: [], dropped: [] };
  const parts = hasOperators ? text.matchAll(PART) : [[text]];
  for (const [whole, dash, excludedPhrase, excludedWord, phrase] of parts) {
    const places = placesIn(excludedPhrase ?? excludedWord ?? phrase ?? whole, analyzer);
    if (places.length === 0) continue;
    const terms = termsOf(places);
    const isPhrase = phrase !== undefined || excludedPhrase !== undefined;
    if (!isPhrase && (!dash || terms.length === 0)) {
      query.dropped.push(...droppedWordsOf(places));
    }
    if (dash) {
      if (isPhrase || terms.length > 0) query.excluded.push(places);
      continue;
    }
    if (isPhrase) query.required.push(places);
    for (const term of terms) query.terms.set(term, (query.terms.get(term) ?? 0) + 1);
  }
  return query;
}
