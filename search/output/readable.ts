// Hits as a list for a person at a terminal.

import type { Analyzer } from '../../algorithms/text/words.ts';
import { printable } from '../../lib/printable.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { marksIn } from '../marks.ts';
import type { Format } from './formats.ts';

const INDENT = '    ';
const MOST_SHOWN_WORDS = 70;

/** A word with what surrounds it up to the next space, and the same with its matches marked. */
interface Shown {
  plain: string;
  marked: string;
}

export function readableFormat(analyzer: Analyzer, width: number, hasColor: boolean): Format {
  const style = (code: string) => (text: string) => (hasColor ? `\x1b[${code}m${text}\x1b[0m` : text);
  const [bold, dim] = [style('1'), style('2')];
  const highlight = hasColor ? style('1;33') : (text: string) => `*${text}*`;

  function mark(plain: string, terms: Set<string>): Shown {
    const marked = marksIn(plain, terms, analyzer).reduceRight(
      (text, [start, end]) => text.slice(0, start) + highlight(text.slice(start, end)) + text.slice(end),
      plain,
    );
    return { plain, marked };
  }

  /** A long sentence is shown from a little before its first match. */
  function excerptLines(sentence: string, terms: Set<string>): string[] {
    const all = printable(sentence.normalize('NFC'))
      .split(' ')
      .map((word) => mark(word, terms));
    const firstMatch = all.findIndex(({ plain, marked }) => plain !== marked);
    const start = Math.max(0, Math.min(firstMatch - 15, all.length - MOST_SHOWN_WORDS));
    const gap = { plain: '…', marked: '…' };
    const end = start + MOST_SHOWN_WORDS;
    const lines: string[] = [];
    let used = Infinity;
    for (const { plain, marked } of [
      ...(start > 0 ? [gap] : []),
      ...all.slice(start, end),
      ...(end < all.length ? [gap] : []),
    ]) {
      const fits = used + 1 + plain.length <= width - INDENT.length;
      if (fits) lines[lines.length - 1] += ` ${marked}`;
      else lines.push(INDENT + marked);
      used = plain.length + (fits ? used + 1 : 0);
    }
    return lines;
  }

  return ({ id, text, terms, hits }) => {
    const lines = id === undefined ? [] : [bold(printable(`${id}: ${text}`))];
    for (const [index, { doc, title, score, sentence, sentenceScore, why }] of hits.entries()) {
      const figures = `score ${score.toFixed(4)}, sentence ${sentenceScore.toFixed(4)}`;
      const name = title ? `${bold(printable(title))}  ${printable(doc)}` : bold(printable(doc));
      lines.push(`${String(index + 1).padStart(2)}. ${name}  ${dim(figures)}`, ...excerptLines(sentence, terms));
      if (why)
        lines.push(INDENT + dim(printable(why.map(({ term, share }) => `${term} ${share.toFixed(4)}`).join(' + '))));
      lines.push('');
    }
    return joinLines(lines);
  };
}
