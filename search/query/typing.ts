// Help for a person who types: the rest of a word, and the word that was meant. Both come as documents spell them.
import { type LocatedWord, locateWords } from '../marks.ts';
import { EFFORTS } from '../words/spellings.ts';
import type { Vocabulary } from '../words/vocabulary.ts';
import type { Work } from '../work.ts';
import type { Query } from './query.ts';
import type { Collection } from './reader.ts';
import { tokensOf } from './tokens.ts';

const MOST_CORRECTED_WORDS = 8;

export interface OpenWord extends LocatedWord {
  vocabulary: Vocabulary;
  isExcluded: boolean;
}

/** The word at the very end of a query, which may be half typed. */
export function openWordOf(text: string, { analyzer, vocabularies }: Collection): OpenWord | undefined {
  const tokens = tokensOf(text);
  const last = tokens.pop();
  if (!last || !('text' in last) || /^(AND|OR|NOT)$/.test(last.text)) return undefined;
  const word = locateWords(last.text, analyzer, () => true).at(-1);
  if (!word || last.start + word.mark[1] < text.length) return undefined;
  const isInTitle = tokens.at(-1)?.kind === 'title:';
  const before = tokens.at(isInTitle ? -2 : -1);
  return {
    ...word,
    mark: [last.start + word.mark[0], text.length],
    vocabulary: vocabularies[isInTitle ? 'title' : 'text'],
    isExcluded: before?.kind === '-' || (before?.kind === 'words' && before.text === 'NOT'),
  };
}

/** Longer words that begin with the open one, commonest first. Further forms of one stem come last. */
export function* completionsOf({ word, vocabulary }: OpenWord, limit: number): Work<string[]> {
  const { spellings } = vocabulary;
  const prefix = vocabulary.prefixOf(word);
  const clitic = word.slice(0, word.indexOf(spellings.bare(word)));
  const words: string[] = [];
  const furtherForms: string[] = [];
  // A few terms give no word: the stem `happi` may only ever be written `happy`.
  for (const { term } of (yield* vocabulary.startingWith(word)).slice(0, 2 * limit + 2)) {
    let written = yield* spellings.of(term, prefix, EFFORTS.usual);
    if (written.length === 0 && words.length === 0) written = yield* spellings.of(term, prefix, EFFORTS.thorough);
    const [longer, ...others] = written.map((form) => clitic + form).filter((form) => form !== word);
    furtherForms.push(...others);
    if (longer && words.push(longer) === limit) break;
  }
  return words.concat(furtherForms).slice(0, limit);
}

/** The text of the query with its unknown words respelt, or undefined if none can be. */
export function* suggestionFor(query: Query, { analyzer, vocabularies }: Collection): Work<string | undefined> {
  const unknown = new Set(query.unknown);
  const corrections = new Map<string, string | undefined>();
  let [suggestion, copied] = ['', 0];
  for (const { text, start } of query.doubtful.toSorted((a, b) => a.start - b.start)) {
    // A number has no spelling.
    for (const { word, term, mark } of locateWords(text, analyzer, (found) => !/^\d+$/.test(found.word))) {
      const isUnknownTitle = unknown.has(`title:${term}`) && vocabularies.text.df(term) === 0;
      if (!unknown.has(term) && !isUnknownTitle) continue;
      if (!corrections.has(word) && corrections.size < MOST_CORRECTED_WORDS)
        corrections.set(word, yield* vocabularies[unknown.has(term) ? 'text' : 'title'].correctionOf(word));
      const correction = corrections.get(word);
      if (!correction) continue;
      suggestion += query.text.slice(copied, start + mark[0]) + correction;
      copied = start + mark[1];
    }
  }
  return copied > 0 ? suggestion + query.text.slice(copied) : undefined;
}
