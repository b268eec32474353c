// ARFF's words: bare, or in single or double quotes with backslashes.
import { excerpt } from '../../../lib/errors.ts';
import { BadLine } from './rows.ts';

const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const WORD = /[\s,]*(?:(['"])|([{}]|[^\s,{}%]+))/y;

/** A quoted word, which cannot be taken for `{`, `}` or `?`, starts with this. */
const QUOTED = "'";

export const unquoted = (word: string) => (word[0] === QUOTED ? word.slice(1) : word);

/** The words of a line, up to any comment. */
export function wordsOf(line: string): string[] {
  const words: string[] = [];
  WORD.lastIndex = 0;
  for (let found = WORD.exec(line); found; found = WORD.exec(line)) {
    const [, quote, bare] = found;
    if (bare) {
      words.push(bare);
      continue;
    }
    const start = WORD.lastIndex;
    let end = start;
    while (end < line.length && line[end] !== quote) end += line[end] === '\\' ? 2 : 1;
    if (end >= line.length) throw new BadLine(`a quote in ${excerpt(line)} is never closed. Close it.`);
    words.push(QUOTED + line.slice(start, end).replace(/\\(.)/g, (_, letter) => ESCAPED[letter] ?? letter));
    WORD.lastIndex = end + 1;
  }
  return words;
}
