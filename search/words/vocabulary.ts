// Which terms a beginning or a misspelling may stand for.
import { foldAccents } from '../../algorithms/text/accents.ts';
import type { Analyzer } from '../../algorithms/text/words.ts';
import type { Field, Index } from '../store/reader.ts';
import type { Work } from '../work.ts';
import { editDistance, editsAllowedFor, nearTerms, oneEditFrom } from './edits.ts';
import { EFFORTS, type Effort, Spellings } from './spellings.ts';

export interface Variant {
  term: string;
  df: number;
  /** How far it is from what was asked for. */
  edits: number;
}

const TERMS_BETWEEN_PAUSES = 4096;

/** No word is longer, and the work grows with the square of the length. */
const LONGEST_NEAR_WORD = 48;
const LONGEST_ENDING = 12;

/** Letters that stemmers put in the place of an ending: hop(ing) gives hope, possib(ility) possibl, chev(aux) cheval. */
const STEM_ENDS = ['', 'e', 'l', 'x'];
const MOST_UNACCENTED_STEMS = 10;
const MOST_CORRECTIONS_WEIGHED = 8;

const closestFirst = (a: Variant, b: Variant) => a.edits - b.edits || b.df - a.df || (a.term < b.term ? -1 : 1);

export class Vocabulary {
  readonly spellings: Spellings;
  readonly cutsEndings: boolean;

  constructor(
    private readonly index: Index,
    private readonly analyzer: Analyzer,
    private readonly field: Field,
  ) {
    this.spellings = new Spellings(index, analyzer, field);
    this.cutsEndings = analyzer.settings.stem || analyzer.settings.lemmatize;
  }

  df(term: string): number {
    return (term && this.index.findTerm(term, this.field)?.count) || 0;
  }

  /** The beginning of a word as terms have it, which is not stemmed. */
  prefixOf(word: string): string {
    return this.analyzer.foldAccents(this.spellings.bare(word));
  }

  /**
   * The terms of the words that begin so, commonest first. `readsText` also finds stems that are shorter than the
   * beginning, such as `introduct` for `introducti`.
   */
  *startingWith(word: string, readsText = true): Work<Variant[]> {
    const prefix = this.prefixOf(word);
    const dfs = new Map<string, number>();
    // A Greek word that goes on has the other sigma.
    for (const start of new Set([prefix, prefix.replace(/ς$/, 'σ')])) {
      for (const [term, { count }] of this.index.termsStarting(start, Infinity, this.field)) {
        if (dfs.set(term, count).size % TERMS_BETWEEN_PAUSES === 0) yield;
      }
    }
    const own = this.analyzer.termOf(word);
    if (this.df(own) > 0) dfs.set(own, this.df(own));
    const stems = this.cutsEndings && readsText ? this.possibleStemsOf(word).filter((stem) => !dfs.has(stem)) : [];
    yield* this.addStems(dfs, stems, prefix, EFFORTS.usual);
    if (dfs.size === 0) yield* this.addStems(dfs, stems, prefix, EFFORTS.thorough);
    return Array.from(dfs, ([term, df]) => ({ term, df, edits: 0 })).sort(closestFirst);
  }

  private *addStems(dfs: Map<string, number>, stems: string[], prefix: string, effort: Effort): Work<void> {
    for (const stem of stems) {
      if ((yield* this.spellings.of(stem, prefix, effort)).length > 0) dfs.set(stem, this.df(stem));
    }
  }

  /** Terms that a longer word might have been cut down to. Only the text can tell whether one was. */
  private possibleStemsOf(word: string): string[] {
    const { analyzer, index, field } = this;
    const bare = this.spellings.bare(word);
    // Many endings want a last e: conférenc(e) gives conférent.
    const stems = new Set([analyzer.termOf(`${bare}e`)]);
    for (let length = bare.length; length >= Math.max(2, bare.length - LONGEST_ENDING); length--) {
      const start = bare.slice(0, length);
      stems.add(analyzer.termOf(start));
      for (const end of STEM_ENDS) stems.add(start + end).add(foldAccents(start) + end);
    }
    const irregular = analyzer.exceptions().filter((exception) => exception.startsWith(bare));
    for (const longer of irregular) stems.add(analyzer.termOf(longer));
    // Some stemmers drop accents: Häuser gives haus.
    const unaccented = foldAccents(bare);
    if (unaccented !== bare)
      for (const [term] of index.termsStarting(unaccented, MOST_UNACCENTED_STEMS, field)) stems.add(term);
    return [...stems].filter((stem) => this.df(stem) > 0);
  }

  /** The terms of the words within `most` edits, closest first. `start` is how they must begin. */
  *near(word: string, most: number, start = ''): Work<Variant[]> {
    const { analyzer, index, field } = this;
    const own = analyzer.termOf(word) || this.prefixOf(word);
    if (most === 0 || word.length > LONGEST_NEAR_WORD)
      return this.df(own) > 0 ? [{ term: own, df: this.df(own), edits: 0 }] : [];
    // Two edits would turn a short stem into any other.
    const mostInStem = Math.min(most, own.length < word.length ? Math.max(1, editsAllowedFor(own)) : most);
    const distances = yield* nearTerms(own, mostInStem, (from) => index.termsFrom(from, field), start);
    // A slip may hide an ending from the stemmer: `introductoin` is far from `introduct`.
    for (const edited of this.cutsEndings ? oneEditFrom(word) : []) {
      const term = analyzer.termOf(edited);
      if (term !== own && term.startsWith(start) && this.df(term) > 0) distances.set(term, 1);
    }
    return Array.from(distances, ([term, edits]) => ({ term, df: this.df(term), edits })).sort(closestFirst);
  }

  /** The word that was most likely meant: the closest, and of those the commonest. */
  *correctionOf(word: string): Work<string | undefined> {
    const most = editsAllowedFor(word);
    let variants = most > 0 ? yield* this.near(word, 1) : [];
    // People seldom miss the first letter, and to trust it spares most of a long walk.
    if (variants.length === 0 && most > 1) variants = yield* this.near(word, most, [...this.prefixOf(word)][0]);
    const terms = variants.slice(0, MOST_CORRECTIONS_WEIGHED).map(({ term }) => term);
    // Two slips in an ending leave only the stem to go by, so the written word must then be near.
    const stems = this.cutsEndings && word.length <= LONGEST_NEAR_WORD && most > 1 ? this.possibleStemsOf(word) : [];
    let best: { word?: string; edits: number } = { edits: terms.length > 0 ? Infinity : most + 1 };
    for (const term of terms.length > 0 ? terms : stems) {
      for (const written of yield* this.spellings.of(term)) {
        const edits = editDistance(this.prefixOf(word), this.prefixOf(written));
        if (edits < best.edits) best = { word: written, edits };
      }
      if (best.edits <= 1) break;
    }
    return best.word;
  }
}
