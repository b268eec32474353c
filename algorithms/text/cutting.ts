// Where words start and end.
import { NOT_ASCII, type Spelling } from './spelling.ts';
import type { TokenRule } from './word-options.ts';

const WORD: Record<TokenRule, RegExp> = {
  words: /[\p{L}\p{M}\p{N}]+(?:'[\p{L}\p{M}\p{N}]+)*/gu,
  // Without control characters, a key sorts the same alone and as the start of a line.
  whitespace: /[^\s\p{Cc}]+/gu,
  sklearn: /[\p{L}\p{N}_]{2,}/gu,
};

/** The same for ASCII text. These compile far faster, and most texts never need the others. */
const ASCII_WORD: Record<TokenRule, RegExp> = {
  words: /[a-z\d]+(?:'[a-z\d]+)*/gi,
  whitespace: /[!-~]+/g,
  sklearn: /\w{2,}/g,
};

/** And for the usual Latin and Cyrillic letters, which need no normalising and change their case one by one. */
const LETTERS = 'a-zA-Z\\dÀ-ÖØ-öø-įıĴ-ľŁ-ňŊ-žЀ-ҁ';
const EUROPEAN_TEXT = new RegExp(`^[${LETTERS}'\\u00a0«»–—‘’“”„…]*$`);
const EUROPEAN_WORD = new RegExp(`[${LETTERS}]+(?:'[${LETTERS}]+)*`, 'g');

/** Scripts written without spaces. The segmenter slows down on long strings, hence the cap. */
const UNSPACED_RUN = /((?:[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}ーｰﾞﾟ]\p{M}*){1,500})/u;
const MAY_BE_UNSPACED = /[\u0e00-\u0e7f\u2e80-\uffff]/;

let segmenter: Intl.Segmenter | undefined;

function splitUnspaced(word: string): string[] {
  if (!MAY_BE_UNSPACED.test(word)) return [word];
  return word.split(UNSPACED_RUN).flatMap((part, index) => {
    if (index % 2 === 0) return part.match(WORD.words) ?? [];
    segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
    return Array.from(segmenter.segment(part), ({ segment }) => segment);
  });
}

export interface Cutting {
  rule: TokenRule;
  keepsCase: boolean;
  spelling: Spelling;
}

export function cutIntoWords(text: string, { rule, keepsCase, spelling }: Cutting): string[] {
  const { hasDotlessI } = spelling;
  if (!hasDotlessI && !NOT_ASCII.test(text))
    return (keepsCase ? text : text.toLowerCase()).match(ASCII_WORD[rule]) ?? [];
  if (rule === 'words' && EUROPEAN_TEXT.test(text)) {
    const cased = keepsCase ? text : (hasDotlessI ? text.replaceAll('I', 'ı') : text).toLowerCase();
    return cased.replaceAll('’', "'").match(EUROPEAN_WORD) ?? [];
  }
  const plain = spelling.plain(text);
  const cased: string[] = (rule === 'words' ? plain.replaceAll('’', "'") : plain).match(WORD[rule]) ?? [];
  // Lower-casing a word at a time makes the Greek final sigma independent of what follows the word.
  const words = keepsCase ? cased : cased.map(spelling.lower);
  if (rule === 'sklearn') return words.flatMap((word) => word.match(WORD.sklearn) ?? []);
  return rule === 'words' ? words.flatMap(splitUnspaced) : words;
}
