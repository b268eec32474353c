// An index holds terms, such as the stem `introduct`. How people write them is looked up in the documents' own text.
import { cliticOf } from '../../algorithms/text/languages.ts';
import type { Analyzer } from '../../algorithms/text/words.ts';
import { KIB, MIB } from '../../lib/units.ts';
import type { Field, Index } from '../store/reader.ts';
import type { Work } from '../work.ts';
import { wordReaderOf } from './word-reader.ts';

/** How much is read of the documents that hold a term. */
export interface Effort {
  documents: number;
  characters: number;
}

export const EFFORTS = {
  sample: { documents: 12, characters: 64 * KIB },
  usual: { documents: 100, characters: 2 * MIB },
  thorough: { documents: 2000, characters: 16 * MIB },
} satisfies Record<string, Effort>;

/** Reading stops once a term has been seen this often, or at all within as many texts as a sample has. */
const ENOUGH_USES = 100;

/** A form is usual if it has this share of the commonest one's uses. */
const USUAL_SHARE = 0.1;
const MOST_REMEMBERED = 20_000;

export class Spellings {
  /** Whether a term may differ from the word in more than its case. */
  readonly changesWords: boolean;
  private readonly remembered = new Map<string, string[]>();

  constructor(
    private readonly index: Index,
    private readonly analyzer: Analyzer,
    private readonly field: Field,
  ) {
    const { stem, lemmatize, 'fold-accents': foldsAccents } = analyzer.settings;
    this.changesWords = stem || lemmatize || foldsAccents;
  }

  /** Without what the language attaches with an apostrophe, as in `l'été`. */
  bare(word: string): string {
    const { language } = this.analyzer.settings;
    const clitic = language && word.includes("'") && cliticOf(language);
    return (clitic && word.replace(clitic, '')) || word;
  }

  /** The words that stand for a term and begin with `start`, plainest first. It may miss those that are rare for it. */
  *of(term: string, start = '', effort: Effort = EFFORTS.sample): Work<string[]> {
    if (!this.changesWords) return term.startsWith(start) ? [term] : [];
    const key = `${term} ${start} ${effort.documents}`;
    const words = this.remembered.get(key) ?? (yield* this.read(term, start, effort));
    if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
    this.remembered.set(key, words);
    return words;
  }

  private *read(term: string, start: string, effort: Effort): Work<string[]> {
    const { analyzer } = this;
    const counts = new Map<string, number>();
    let [uses, characters, texts] = [0, 0, 0];
    for (const text of this.textsWith(term, effort.documents)) {
      const mayHold = !start || analyzer.foldAccents(analyzer.fold(text)).includes(start);
      for (const found of mayHold ? wordReaderOf(analyzer).wordsOf(text) : []) {
        const word = found.term === term && this.bare(found.word);
        if (!word || !analyzer.foldAccents(word).startsWith(start)) continue;
        counts.set(word, (counts.get(word) ?? 0) + 1);
        uses++;
      }
      characters += text.length;
      if (uses >= ENOUGH_USES || (++texts >= EFFORTS.sample.documents && uses > 0)) break;
      // A sample of long documents goes on until it has met the word.
      if (characters > (uses > 0 || start ? effort : EFFORTS.thorough).characters) break;
      yield;
    }
    return plainestFirst(counts);
  }

  private *textsWith(term: string, most: number): Generator<string> {
    const { index, field } = this;
    const entry = index.findTerm(term, field);
    for (const document of entry ? index.postings(entry, most).documents : []) {
      yield* field === 'title' ? [index.title(document)] : inWholeWords(index.text(document));
    }
  }
}

/** The usual forms by length, so that `harpoon` comes before `harpooneer`, and then the rest by their uses. */
function plainestFirst(counts: Map<string, number>): string[] {
  const byUses = [...counts].sort((a, b) => b[1] - a[1]);
  const usual = byUses.filter(([, count]) => count >= USUAL_SHARE * byUses[0][1]);
  return [...usual.sort((a, b) => a[0].length - b[0].length), ...byUses.slice(usual.length)].map(([word]) => word);
}

const LONGEST_WORD = 1000;

/** The same text, with each cut between portions moved back to a space. */
export function* inWholeWords(portions: Iterable<string>): Generator<string> {
  let held = '';
  for (const portion of portions) {
    const space = Math.max(held.lastIndexOf(' '), held.lastIndexOf('\n'));
    const end = held.length - space > LONGEST_WORD ? held.length : space + 1;
    if (end > 0) yield held.slice(0, end);
    held = held.slice(end) + portion;
  }
  if (held) yield held;
}
