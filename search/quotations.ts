// Finds what a query has quoted among the sentences of a document.
import type { Phrase } from './query/phrase.ts';
import type { Query } from './query/query.ts';
import type { Word } from './words/word-reader.ts';

export interface Passage {
  text: string;
  words: Word[];
}

export class Quotations {
  private readonly byLastPlace = new Map<string, Phrase[]>();
  private readonly longest: number;

  constructor(private readonly query: Query) {
    for (const phrase of new Map(query.phrases.map((places) => [places.join(' '), places])).values()) {
      const last = phrase[phrase.length - 1];
      if (!this.byLastPlace.get(last)?.push(phrase)) this.byLastPlace.set(last, [phrase]);
    }
    this.longest = query.phrases.reduce((most, { length }) => Math.max(most, length), 0);
  }

  /**
   * Rates how much a sentence holds of what was quoted, and adds it to the `recent` ones. If a phrase runs into it from
   * those, the passage is all of them, which counts for less than one sentence that holds the phrase.
   */
  endingIn(sentence: Passage, recent: Passage[]): { passage: string; quoted: number } {
    const before = recent.flatMap(({ words }) => words.slice(-this.longest));
    const words = before.concat(sentence.words);
    const starts = new Map<Phrase, number>();
    for (let end = before.length; end < words.length; end++) {
      for (const phrase of this.byLastPlace.get(words[end].place) ?? []) {
        const start = end + 1 - phrase.length;
        if (start >= 0 && phrase.every((place, step) => words[start + step].place === place)) starts.set(phrase, start);
      }
    }
    let reach = 0;
    for (const start of starts.values()) reach = Math.max(reach, before.length - start);
    const passage = [...lastHolding(recent, reach), sentence].map(({ text }) => text).join('');
    recent.splice(0, recent.length, ...lastHolding([...recent, sentence], this.longest - 1));
    const signs = starts.size > 0 ? this.query.signs.filter((pattern) => pattern.test(passage)).length : 0;
    return { passage, quoted: 2 * (starts.size + signs) - Math.min(1, reach) };
  }
}

/** The fewest last sentences that hold this many words. Those with no words are passed over. */
function lastHolding(sentences: Passage[], wordCount: number): Passage[] {
  let start = sentences.length;
  for (let held = 0; held < wordCount && start > 0; ) held += sentences[--start].words.length;
  return sentences.slice(start).filter(({ words }) => words.length > 0);
}
