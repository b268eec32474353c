import type { Analyzer } from '../../algorithms/text/words.ts';
import { type Phrase, placesIn } from '../query/phrase.ts';
import { sentencesOf } from '../sentences.ts';
import type { Index } from '../store/reader.ts';

/** An index of format 1 has no positions, so its phrases are looked for in the text. */
export class TextPhrases {
  constructor(
    private readonly index: Index,
    private readonly analyzer: Analyzer,
  ) {}

  holds(document: number, phrase: Phrase): boolean {
    let places: string[] = [];
    for (const sentence of sentencesOf(this.index.text(document), 'smart')) {
      places = places.slice(-phrase.length).concat(placesIn(sentence, this.analyzer));
      if (places.some((_, at) => phrase.every((place, step) => places[at + step] === place))) return true;
    }
    return false;
  }
}
