import { type Option, type Values, withDefault } from '../../lib/options.ts';

export const MOST_WORDS_IN_GRAM = 100;

/** How many words a term has. */
export interface GramSizes {
  least: number;
  most: number;
}

export const SINGLE_WORDS: GramSizes = { least: 1, most: 1 };

const sizeRange: Option<string> = {
  describe: 'Make each run of N words a term: 2 for pairs, 1-2 for words and pairs',
  placeholder: 'N',
  wanted: `a count of words from 1 to ${MOST_WORDS_IN_GRAM} such as 2, or a rising range such as 1-2`,
  parse(text) {
    const { least, most } = gramSizes({ ngrams: text });
    return /^\d+(-\d+)?$/.test(text) && least >= 1 && least <= most && most <= MOST_WORDS_IN_GRAM ? text : undefined;
  },
};

export const gramOptions = { ngrams: withDefault('1', sizeRange) };
export type GramOptions = Partial<Values<typeof gramOptions>>;

export function gramSizes({ ngrams = '1' }: GramOptions): GramSizes {
  const [least, most = least] = ngrams.split('-').map(Number);
  return { least, most };
}

export function joinsWords(options: GramOptions): boolean {
  return gramSizes(options).most > 1;
}
