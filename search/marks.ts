import { NOT_ASCII } from '../algorithms/text/spelling.ts';
import type { Analyzer } from '../algorithms/text/words.ts';
import { type Run, type Sieve, type Word, wordReaderOf } from './words/word-reader.ts';

/** A start and an end, in UTF-16 units, as JavaScript counts. */
export type Mark = [start: number, end: number];

const sieves = new WeakMap<Set<string>, Sieve>();

/** Where the words of a text that stand for these terms are. The text must be in NFC, and the set must not change. */
export function marksIn(text: string, terms: Set<string>, analyzer: Analyzer): Mark[] {
  const sieve = sieves.get(terms) ?? wordReaderOf(analyzer).sieveFor(terms);
  sieves.set(terms, sieve);
  return locateWords(text, analyzer, ({ term }) => terms.has(term), sieve).map(({ mark }) => mark);
}

export interface LocatedWord {
  word: string;
  term: string;
  mark: Mark;
}

export function locateWords(
  text: string,
  analyzer: Analyzer,
  isWanted: (word: Word) => boolean,
  sieve?: Sieve,
): LocatedWord[] {
  const reader = wordReaderOf(analyzer);
  const found: LocatedWord[] = [];
  for (let run = reader.nextRun(text, 0, sieve); run; run = reader.nextRun(text, reader.end, sieve)) {
    if (!run.words.some(isWanted)) continue;
    const start = reader.end - run.text.length;
    const marks = marksOfRun(run, analyzer);
    for (let at = 0; at < marks.length; at++) {
      const [mark, { word, term }] = [marks[at], run.words[at]];
      if (mark && isWanted(run.words[at])) found.push({ word, term, mark: [start + mark[0], start + mark[1]] });
    }
  }
  return found;
}

/** Folding changes lengths, as when it drops a soft hyphen, so each folded unit remembers the letter that it came from. */
function marksOfRun({ text, words }: Run, analyzer: Analyzer): (Mark | undefined)[] {
  if (words.length === 1 && words[0].word.length === text.length && !NOT_ASCII.test(text)) return [[0, text.length]];
  const withoutFinalSigma = (letters: string) => letters.replaceAll('ς', 'σ');
  const sources: Mark[] = [];
  let folded = '';
  for (const { 0: letter, index } of text.matchAll(NOT_ASCII.test(text) ? /.[\p{M}ﾞﾟ]*/gsu : /./gs)) {
    folded += withoutFinalSigma(analyzer.fold(letter));
    while (sources.length < folded.length) sources.push([index, index + letter.length]);
  }
  let end = 0;
  return words.map(({ word }) => {
    const start = folded.indexOf(withoutFinalSigma(word), end);
    if (start < 0) return undefined;
    end = start + word.length;
    return [sources[start][0], sources[end - 1][1]];
  });
}
