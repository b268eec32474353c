import { InputError } from '../../lib/errors.ts';
import { choice, flag, integer, text, type Values } from '../../lib/options.ts';
import { LANGUAGES, type LanguageCode } from './languages.ts';

/** The edition of the word rules. It rises when a text would give other terms, since an index is queried by its own. */
export const WORD_RULES = 2;

export const TOKEN_RULES = ['words', 'whitespace', 'sklearn'] as const;
export type TokenRule = (typeof TOKEN_RULES)[number];

export const wordOptions = {
  language: choice(
    Object.keys(LANGUAGES) as LanguageCode[],
    "Drop this language's stop words and clitics, and follow its letter case",
  ),
  stopwords: text('FILE', 'Drop the words in FILE, in any letter case'),
  stem: flag('Reduce words to Snowball stems (English unless --language is given)'),
  lemmatize: flag('Reduce English words to their dictionary form'),
  'min-length': integer(0, 'Drop words of fewer than N characters'),
  'drop-numbers': flag('Drop words that have digits and no letters'),
  'keep-case': flag('Do not lower-case'),
  'fold-accents': flag('Remove accents, so that café is cafe and Łódź is lodz'),
  tokens: choice(TOKEN_RULES, 'How text is cut into words (default words)'),
};

export type WordOptions = Values<typeof wordOptions>;

export function checkWordOptions({ lemmatize, language = 'en' }: WordOptions): void {
  if (lemmatize && language !== 'en') {
    throw new InputError(`--lemmatize knows only English. Use --stem with --language ${language}.`);
  }
}
