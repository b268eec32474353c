import { NOT_ASCII } from '../algorithms/text/spelling.ts';
import type { Analyzer } from '../algorithms/text/words.ts';
import { type Run, type Word, wordReaderOf } from './words/word-reader.ts';

/** A start and an end, in UTF-16 units, as JavaScript counts. */
export type Mark = [start: number, end: number];

/** Where the words of a text that stand for these terms are. The text must be in NFC. */
export function marksIn(text: string, terms: Set<string>, analyzer: Analyzer): Mark[] {
  return terms.size > 0 ? locateWords(text, analyzer, ({ term }) => terms.has(term)).map(({ mark }) => mark) : [];
}

export interface LocatedWord extends Word {
  mark: Mark;
}

export function locateWords(text: string, analyzer: Analyzer, isWanted: (word: Word) => boolean): LocatedWord[] {
  const found: LocatedWord[] = [];
  wordReaderOf(analyzer).everyRun(text, (run, start) => {
    if (!run.words.some(isWanted)) return true;
    for (const [at, mark] of marksOfRun(run, analyzer).entries()) {
      if (mark && isWanted(run.words[at])) found.push({ ...run.words[at], mark: [start + mark[0], start + mark[1]] });
    }
    return true;
  });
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
