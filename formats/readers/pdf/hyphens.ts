// Rejoins words that were broken at the end of a line. The document's own words tell which hyphens belong to a word.
import type { Line } from './lines.ts';

const MAX_KNOWN_WORDS = 200_000;
/** No word is longer, and a pattern that is tried on all of a long line would be slow. */
const WORD_REACH = 80;

const WORD = /\p{L}+(?:[-\u2010]\p{L}+)*/gu;
const BROKEN_END = /([\p{L}\u2010-]*\p{L})[-\u2010\u00ad]$/u;
const CONTINUATION = /^\p{L}+(?:[-\u2010]\p{L}+)*/u;
/** Beginnings that nearly always keep their hyphen. */
const COMPOUND_START = /^(well|self|half|ill|cross|long|short|high|low|full|two|three|four|five|first|third)$/;
/** As in "pre- and post-war". */
const CONJUNCTION = /^(and|or|und|oder|bzw)$/;

function brokenEnd(text: string): string | undefined {
  return /[-\u2010\u00ad]/.test(text.slice(-1)) ? BROKEN_END.exec(text.slice(-WORD_REACH))?.[1] : undefined;
}

export class Rejoiner {
  private readonly known = new Set<string>();
  /** The last line so far, which the next page may continue. */
  private held: string | undefined;

  /** Returns whole lines. */
  add(lines: Line[]): string {
    this.learn(lines);
    let output = '';
    for (const { text, startsParagraph } of lines) {
      const { held } = this;
      this.held = text;
      if (held === undefined) continue;
      const joint = this.jointOf(held, text);
      if (joint === undefined) {
        output += held + (startsParagraph ? '\n\n' : '\n');
        continue;
      }
      const end = `${text} `.indexOf(' ');
      const whole = held.slice(0, -1) + joint + text.slice(0, end);
      if (end < text.length) output += `${whole}\n`;
      this.held = end < text.length ? text.slice(end + 1) : whole;
    }
    return output;
  }

  finish(): string {
    return this.held === undefined ? '' : `${this.held}\n`;
  }

  private learn(lines: Line[]): void {
    let isContinued = false;
    for (const { text } of lines) {
      const words = text.toLowerCase().replaceAll('\u2010', '-').match(WORD) ?? [];
      const isBroken = brokenEnd(text) !== undefined;
      for (const word of words.slice(isContinued ? 1 : 0, isBroken ? -1 : undefined)) {
        if (this.known.size < MAX_KNOWN_WORDS && word.length < WORD_REACH) this.known.add(word);
      }
      isContinued = isBroken;
    }
  }

  /** What stands between the two halves, or undefined if they are not one word. */
  private jointOf(line: string, nextLine: string): '' | '-' | undefined {
    const [before, after] = [brokenEnd(line), CONTINUATION.exec(nextLine)?.[0]];
    if (!before || !after) return undefined;
    const [first, second] = [before, after].map((half) => half.toLowerCase().replaceAll('\u2010', '-'));
    if (line.endsWith('\u00ad') || this.known.has(first + second)) return '';
    if (this.known.has(`${first}-${second}`)) return '-';
    if (!/^\p{Ll}/u.test(after) || CONJUNCTION.test(second)) return undefined;
    const isWord = (half: string) => half.length > 2 && this.known.has(half);
    const isCompound = first.includes('-') || first.length < 2 || /\p{Lu}{2}$/u.test(before);
    return isCompound || COMPOUND_START.test(first) || (isWord(first) && isWord(second)) ? '-' : '';
  }
}
