import type { Analyzer } from '../../algorithms/text/words.ts';

/** Consecutive words, as `placesIn` gives them. */
export type Phrase = string[];

/** No term holds this. */
const DROPPED_MARK = '\0';

/** A dropped word still holds its place in a phrase, so "king of Spain" does not match "king in Spain". */
export function placeOf(word: string, term: string): string {
  return term || DROPPED_MARK + word;
}

export function placesIn(text: string, analyzer: Analyzer): Phrase {
  return analyzer.words(text).map((word) => placeOf(word, analyzer.termOf(word)));
}

export function termsOf(phrase: Phrase): string[] {
  return phrase.filter((place) => !place.startsWith(DROPPED_MARK));
}

export function droppedWordsOf(phrase: Phrase): string[] {
  return phrase.filter((place) => place.startsWith(DROPPED_MARK)).map((place) => place.slice(1));
}
