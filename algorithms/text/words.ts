// From text to terms, on strings. The scanner asks this once for each distinct run of bytes.

import type { Listener } from '../../formats/input/format.ts';
import { readWordList } from '../../formats/input/personal-files.ts';
import { IRREGULAR_WORDS } from './english-stems.ts';
import { cliticOf, LANGUAGES } from './languages.ts';
import { checkWordOptions, type TokenRule, WORD_RULES, type WordOptions, wordOptions } from './word-options.ts';

/** By their numbers in kernels/text/meanings.ts. */
export const PLAIN_WORD_FATES = ['kept', 'stemmed as English', 'other'] as const;

export interface Analyzer {
  settings: AnalyzerSettings;
  rule: TokenRule;
  keepsCase: boolean;
  /** Whether A to Z may be made a to z beforehand. In Turkish, I is not the capital of i. */
  lowersAscii: boolean;
  /** Whether no option drops or changes a word. */
  keepsAllWords: boolean;
  /** What the options do to a word of ASCII without an apostrophe, unless it is one of the `exceptions`. */
  plainWords: (typeof PLAIN_WORD_FATES)[number];
  exceptions(): string[];
  /** Before any option but the letter case. */
  words(text: string): string[];
  /** The empty string for a word that is dropped. */
  termOf(word: string): string;
  terms(text: string): string[];
}

/** The word options with every stop word spelled out, so that an index depends on no file and no library's list. */
export interface AnalyzerSettings extends Omit<WordOptions, 'stopwords'> {
  stopWords: string[];
  /** Which edition of the word rules applies. An index that names none was made by the first. */
  rules?: number;
}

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
const LETTERS = 'a-zA-Z\\dÀ-ÖØ-öø-įĲ-ſЀ-ҁ';
const EUROPEAN_TEXT = new RegExp(`^[${LETTERS}'\\u00a0«»–—‘’“”„…]*$`);
const EUROPEAN_WORD = new RegExp(`[${LETTERS}]+(?:'[${LETTERS}]+)*`, 'g');

const NOT_ASCII = /[\u0080-\uffff]/;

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

function cutIntoWords(text: string, rule: TokenRule, keepsCase: boolean): string[] {
  if (!NOT_ASCII.test(text)) return (keepsCase ? text : text.toLowerCase()).match(ASCII_WORD[rule]) ?? [];
  if (rule === 'words' && EUROPEAN_TEXT.test(text)) {
    return (keepsCase ? text : text.toLowerCase()).replaceAll('’', "'").match(EUROPEAN_WORD) ?? [];
  }
  const composed = text.normalize('NFC');
  const cased: string[] = (rule === 'words' ? composed.replaceAll('’', "'") : composed).match(WORD[rule]) ?? [];
  // Lower-casing a word at a time makes the Greek final sigma independent of what follows the word.
  const words = keepsCase ? cased : cased.map((word) => word.toLowerCase().normalize('NFC'));
  if (rule === 'sklearn') return words.flatMap((word) => word.match(WORD.sklearn) ?? []);
  return rule === 'words' ? words.flatMap(splitUnspaced) : words;
}

/** Only accents go: in scripts such as Devanagari the marks are vowels. */
function foldAccents(word: string): string {
  if (!NOT_ASCII.test(word)) return word;
  return word
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** Changes a word, or drops it by returning the empty string. */
type Step = (word: string) => string;

function dropWhen(test: (word: string) => boolean): Step {
  return (word) => (test(word) ? '' : word);
}

function asStopWord(word: string, foldsAccents: boolean): string {
  const lower = word.toLowerCase();
  if (!NOT_ASCII.test(lower)) return lower;
  const plain = lower.normalize('NFC').replaceAll('’', "'");
  return foldsAccents ? foldAccents(plain) : plain;
}

function stopWordStep(stopWords: string[], foldsAccents: boolean): Step {
  const stopSet = new Set(stopWords.map((word) => asStopWord(word, foldsAccents)));
  return dropWhen((word) => stopSet.has(asStopWord(word, foldsAccents)));
}

/** Only those that the options need must be there. */
export interface Lexicons {
  stem: Step;
  stemmerFor(language: string): Step;
  lemmatize: Step;
}

async function lexiconsFor({ stem, lemmatize, language = 'en' }: AnalyzerSettings): Promise<Lexicons> {
  return {
    ...(stem && language === 'en' && (await import('./lexicons/english-stemmer.ts'))),
    ...(stem && language !== 'en' && (await import('./lexicons/stemmers.ts'))),
    ...(lemmatize && (await import('./lexicons/lemmas.ts'))),
  } as Lexicons;
}

function stepsFor(options: AnalyzerSettings, lexicons: Lexicons): Step[] {
  const { language, 'min-length': minLength = 0 } = options;
  const steps: Step[] = [];
  if (options.stopWords.length > 0) {
    const dropStopWord = stopWordStep(options.stopWords, options['fold-accents']);
    const clitic = language && cliticOf(language);
    steps.push(dropStopWord);
    if (clitic) steps.push((word) => (word.includes("'") ? dropStopWord(word.replace(clitic, '')) : word));
  }
  if (options['drop-numbers']) steps.push(dropWhen((word) => /\p{N}/u.test(word) && !/\p{L}/u.test(word)));
  if (minLength > 1) steps.push(dropWhen((word) => word.length < 2 * minLength && [...word].length < minLength));
  if (options.lemmatize) steps.push(lexicons.lemmatize);
  if (options.stem)
    steps.push(!language || language === 'en' ? lexicons.stem : lexicons.stemmerFor(LANGUAGES[language].name));
  // Last, because the stemmers rely on accents.
  if (options['fold-accents']) steps.push(foldAccents);
  return steps;
}

/** It must know of every step above that can change a word of ASCII. */
function fateOfPlainWords(options: AnalyzerSettings): Pick<Analyzer, 'plainWords' | 'exceptions'> {
  const { stem, stopWords, language = 'en', 'min-length': minLength = 0 } = options;
  const hasOtherSteps = options['drop-numbers'] || minLength > 2 || options.lemmatize || (stem && language !== 'en');
  if (hasOtherSteps || (options['keep-case'] && (stem || stopWords.length > 0)))
    return { plainWords: 'other', exceptions: () => [] };
  const dropped = () =>
    stopWords.map((word) => asStopWord(word, options['fold-accents'])).filter((word) => /^[!-~]+$/.test(word));
  if (!stem) return { plainWords: 'kept', exceptions: dropped };
  return { plainWords: 'stemmed as English', exceptions: () => [...dropped(), ...IRREGULAR_WORDS] };
}

export async function settingsFor(options: WordOptions, listener: Listener): Promise<AnalyzerSettings> {
  checkWordOptions(options);
  const { language, stopwords } = options;
  const builtIn = language ? (await import('./lexicons/stop-words.ts')).STOP_WORDS[language] : [];
  const own = stopwords ? await readWordList(stopwords, listener) : [];
  const kept = Object.entries(options).filter(([name]) => name in wordOptions && name !== 'stopwords');
  return { ...(Object.fromEntries(kept) as WordOptions), stopWords: [...builtIn, ...own], rules: WORD_RULES };
}

export async function createAnalyzer(settings: AnalyzerSettings): Promise<Analyzer> {
  return analyzerFrom(settings, await lexiconsFor(settings));
}

export function analyzerFrom(settings: AnalyzerSettings, lexicons: Lexicons): Analyzer {
  const { tokens: rule = 'words', 'keep-case': keepsCase } = settings;
  const steps = stepsFor(settings, lexicons);
  const words = (text: string) => cutIntoWords(text, rule, keepsCase);
  function termOf(word: string): string {
    let term = word;
    for (let index = 0; index < steps.length && term !== ''; index++) term = steps[index](term);
    return term;
  }
  const keepsAllWords = steps.length === 0;
  const terms = keepsAllWords ? words : (text: string) => words(text).map(termOf).filter(Boolean);
  const lowersAscii = !keepsCase;
  return { settings, rule, keepsCase, lowersAscii, keepsAllWords, ...fateOfPlainWords(settings), words, termOf, terms };
}

export async function loadAnalyzer(options: WordOptions, listener: Listener): Promise<Analyzer> {
  return createAnalyzer(await settingsFor(options, listener));
}
