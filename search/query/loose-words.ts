// `prefix*` and `word~`: words that stand for many terms.
import type { Analyzer } from '../../algorithms/text/words.ts';
import { excerpt } from '../../lib/errors.ts';
import { formatCount } from '../../lib/units.ts';
import { locateWords } from '../marks.ts';
import { editsAllowedFor } from '../words/edits.ts';
import type { Variant, Vocabulary } from '../words/vocabulary.ts';
import type { Work } from '../work.ts';

/** Each walks through the vocabulary, or reads documents. Any more in one query are looked up in a quicker way. */
const MOST_COSTLY_WORDS = 32;

/** Not `*bold*`, `2*3` or the range `1~2`. Punctuation may follow. */
const LOOSE_WORD = /^([^*~]+)(\*+|~|(?<!\d)~[12])[,;.?!]*$/;

export interface LooseWord {
  /** What stands before the word with no space, like the `e-` of `e-mai*`. */
  before: string;
  word: string;
  /** Only for `word~`. */
  edits?: number;
}

export function looseWordOf(text: string, analyzer: Analyzer): LooseWord | undefined {
  const [, letters, sign] = LOOSE_WORD.exec(text) ?? [];
  const last = letters && locateWords(letters, analyzer, () => true).at(-1);
  if (!last || last.mark[1] < letters.length) return undefined;
  const edits = sign[0] === '~' ? Number(sign[1] ?? Math.max(1, editsAllowedFor(last.word))) : undefined;
  return { before: letters.slice(0, last.mark[0]), word: last.word, edits };
}

/** Looks up the loose words of one query, within limits that keep any query quick. */
export class LooseWords {
  readonly notes = new Set<string>();
  private readonly known = new Map<Vocabulary, Map<string, Variant[]>>();
  private lookups = 0;
  private readonly share: number;

  /** All of the query's stars and tildes share `mostVariants` terms. */
  constructor(text: string, mostVariants: number) {
    this.share = Math.max(1, Math.floor(mostVariants / (text.match(/[^\s*~][*~]/g)?.length ?? 1)));
  }

  *variantsOf({ word, edits }: LooseWord, vocabulary: Vocabulary): Work<Variant[]> {
    const known = this.known.get(vocabulary) ?? new Map<string, Variant[]>();
    this.known.set(vocabulary, known);
    const name = edits ? `${word}~${edits}` : `${word}*`;
    if (!known.has(name)) known.set(name, this.limited(name, yield* this.lookUp(word, edits, vocabulary)));
    yield;
    return known.get(name) as Variant[];
  }

  private *lookUp(word: string, edits: number | undefined, vocabulary: Vocabulary): Work<Variant[]> {
    const isCostly = edits !== undefined || vocabulary.cutsEndings;
    const isAffordable = !isCostly || ++this.lookups <= MOST_COSTLY_WORDS;
    if (!isAffordable) this.notes.add(`after ${MOST_COSTLY_WORDS} words with * or ~, the rest may miss some spellings`);
    return yield* edits ? vocabulary.near(word, isAffordable ? edits : 0) : vocabulary.startingWith(word, isAffordable);
  }

  private limited(name: string, variants: Variant[]): Variant[] {
    if (variants.length <= this.share) return variants;
    const [all, used] = [variants.length, this.share].map(formatCount);
    if (this.notes.size < 3)
      this.notes.add(`${excerpt(name)} stands for ${all} words, of which the likeliest ${used} are used`);
    return variants.slice(0, this.share);
  }
}
