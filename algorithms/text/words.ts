// From text to terms, on strings. The scanner asks this once for each distinct run of bytes.

import type { Listener } from '../../formats/input/format.ts';
import { readWordList } from '../../formats/input/personal-files.ts';
import { dropVowelMarks, foldAccents, foldDecomposingAccents } from './accents.ts';
import { type Cutting, cutIntoWords } from './cutting.ts';
import { IRREGULAR_WORDS } from './english-stems.ts';
import { cliticOf, LANGUAGES } from './languages.ts';
import { NOT_ASCII, SIMPLE_SPELLING, spellingOf } from './spelling.ts';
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
  /** The text as `words` spells it, but uncut. */
  fold(text: string): string;
  /** It changes nothing without --fold-accents. */
  foldAccents(word: string): string;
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

/** What differs between the editions of the rules, and between languages. */
interface Rules extends Cutting {
  foldAccents: Step;
  /** The form in which a word is compared with the stop words. */
  asStopWord: Step;
}

function rulesOf(settings: AnalyzerSettings): Rules {
  const { rules = 1, tokens: rule = 'words', 'keep-case': keepsCase, language } = settings;
  const isFirst = rules === 1;
  const spelling = isFirst || rule === 'sklearn' ? SIMPLE_SPELLING : spellingOf(language);
  const fold = !settings['fold-accents'] ? (word: string) => word : isFirst ? foldDecomposingAccents : foldAccents;
  function asStopWord(word: string): string {
    if (!spelling.hasDotlessI && !NOT_ASCII.test(word)) return word.toLowerCase();
    const lower = spelling.lower(spelling.plain(word)).replaceAll('’', "'");
    // Arabic may be written with its vowels or without.
    return fold(language === 'ar' && !isFirst ? dropVowelMarks(lower) : lower);
  }
  return { rule, keepsCase, spelling, foldAccents: fold, asStopWord };
}

/** Changes a word, or drops it by returning the empty string. */
type Step = (word: string) => string;

function dropWhen(test: (word: string) => boolean): Step {
  return (word) => (test(word) ? '' : word);
}

function stopWordStep(stopWords: string[], { asStopWord }: Rules): Step {
  const stopSet = new Set(stopWords.map(asStopWord));
  return dropWhen((word) => stopSet.has(asStopWord(word)));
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

function stepsFor(options: AnalyzerSettings, rules: Rules, lexicons: Lexicons): Step[] {
  const { language, 'min-length': minLength = 0 } = options;
  const steps: Step[] = [];
  if (options.stopWords.length > 0) {
    const dropStopWord = stopWordStep(options.stopWords, rules);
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
  if (options['fold-accents']) steps.push(rules.foldAccents);
  return steps;
}

/** It must know of every step above that can change a word of ASCII. */
function fateOfPlainWords(options: AnalyzerSettings, rules: Rules): Pick<Analyzer, 'plainWords' | 'exceptions'> {
  const { stem, stopWords, language = 'en', 'min-length': minLength = 0 } = options;
  const hasOtherSteps = options['drop-numbers'] || minLength > 2 || options.lemmatize || (stem && language !== 'en');
  if (hasOtherSteps || rules.spelling.hasDotlessI || (options['keep-case'] && (stem || stopWords.length > 0)))
    return { plainWords: 'other', exceptions: () => [] };
  const dropped = () => stopWords.map(rules.asStopWord).filter((word) => /^[!-~]+$/.test(word));
  if (!stem) return { plainWords: 'kept', exceptions: dropped };
  return { plainWords: 'stemmed as English', exceptions: () => [...dropped(), ...IRREGULAR_WORDS] };
}

export async function settingsFor(options: WordOptions, listener: Listener): Promise<AnalyzerSettings> {
  checkWordOptions(options);
  const { language, stopwords } = options;
  const builtIn = language ? (await import('./lexicons/stop-words.ts')).stopWordsOf(language) : [];
  const own = stopwords ? await readWordList(stopwords, listener) : [];
  const kept = Object.entries(options).filter(([name]) => name in wordOptions && name !== 'stopwords');
  return { ...(Object.fromEntries(kept) as WordOptions), stopWords: [...builtIn, ...own], rules: WORD_RULES };
}

export async function createAnalyzer(settings: AnalyzerSettings): Promise<Analyzer> {
  return analyzerFrom(settings, await lexiconsFor(settings));
}

export function analyzerFrom(settings: AnalyzerSettings, lexicons: Lexicons): Analyzer {
  const rules = rulesOf(settings);
  const { rule, keepsCase, spelling } = rules;
  const steps = stepsFor(settings, rules, lexicons);
  const words = (text: string) => cutIntoWords(text, rules);
  function fold(text: string): string {
    const plain = rule === 'words' ? spelling.plain(text).replaceAll('’', "'") : spelling.plain(text);
    return keepsCase ? plain : spelling.lower(plain);
  }
  function termOf(word: string): string {
    let term = word;
    for (let index = 0; index < steps.length && term !== ''; index++) term = steps[index](term);
    return term;
  }
  const keepsAllWords = steps.length === 0;
  const terms = keepsAllWords ? words : (text: string) => words(text).map(termOf).filter(Boolean);
  const lowersAscii = !keepsCase && !spelling.hasDotlessI;
  return {
    settings,
    rule,
    keepsCase,
    lowersAscii,
    keepsAllWords,
    ...fateOfPlainWords(settings, rules),
    fold,
    foldAccents: rules.foldAccents,
    words,
    termOf,
    terms,
  };
}

export async function loadAnalyzer(options: WordOptions, listener: Listener): Promise<Analyzer> {
  return createAnalyzer(await settingsFor(options, listener));
}
