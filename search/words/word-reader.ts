// The words of stored text. Asking the analyzer is slow and text repeats itself, so the text is cut into runs that no
// word reaches out of, and the answer for each run is remembered. A run that is known costs no string.
import type { Analyzer } from '../../algorithms/text/words.ts';
import { placeOf } from '../query/phrase.ts';

export interface Word {
  /** Before any option but the letter case. */
  word: string;
  /** Empty for a word that is dropped. */
  term: string;
  /** What a phrase has for it. */
  place: string;
}

export interface Run {
  text: string;
  words: Word[];
}

const SLOT_BITS = 17;
const LONGEST_REMEMBERED_RUN = 64;

/** For each character of ASCII, 1 if it ends a run. `<`, `=` and `>` may combine with a mark that follows. */
function separatorsFor({ rule }: Analyzer): Uint8Array {
  const inRun = rule === 'whitespace' ? /[!-~]/ : /[\w'<=>]/;
  return Uint8Array.from({ length: 128 }, (_, code) => (inRun.test(String.fromCharCode(code)) ? 0 : 1));
}

function standsAt(run: string, text: string, start: number, end: number): boolean {
  if (run.length !== end - start) return false;
  for (let at = 0; at < run.length; at++) if (run.charCodeAt(at) !== text.charCodeAt(start + at)) return false;
  return true;
}

const readers = new WeakMap<Analyzer, WordReader>();

export function wordReaderOf(analyzer: Analyzer): WordReader {
  const reader = readers.get(analyzer) ?? new WordReader(analyzer);
  readers.set(analyzer, reader);
  return reader;
}

export class WordReader {
  /** In pairs by hash. A new run pushes the older one of its pair out. */
  private readonly slots: (Run | undefined)[] = new Array(2 ** SLOT_BITS);
  private readonly separators: Uint8Array;

  constructor(private readonly analyzer: Analyzer) {
    this.separators = separatorsFor(analyzer);
  }

  wordsOf(text: string): Word[] {
    const all: Word[] = [];
    this.eachRun(text, ({ words }) => {
      for (let at = 0; at < words.length; at++) all.push(words[at]);
    });
    return all;
  }

  eachRun(text: string, visit: (run: Run, start: number) => void): void {
    const { separators } = this;
    for (let at = 0, start = 0, hash = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (code >= 128 || separators[code] === 0) {
        hash = Math.imul(hash ^ code, 0x9e3779b1);
        continue;
      }
      if (at > start) visit(this.runAt(text, start, at, hash), start);
      start = at + 1;
      hash = 0;
    }
  }

  private runAt(text: string, start: number, end: number, hash: number): Run {
    if (end - start > LONGEST_REMEMBERED_RUN) return this.analyze(text.slice(start, end));
    const { slots } = this;
    const slot = (hash >>> (32 - SLOT_BITS)) & ~1;
    const newer = slots[slot];
    if (newer && standsAt(newer.text, text, start, end)) return newer;
    const older = slots[slot + 1];
    // Joining makes a copy. A mere slice would keep the whole text in memory.
    const run =
      older && standsAt(older.text, text, start, end) ? older : this.analyze(` ${text.slice(start, end)}`.slice(1));
    slots[slot + 1] = newer;
    slots[slot] = run;
    return run;
  }

  private analyze(text: string): Run {
    const words = this.analyzer.words(text).map((word) => {
      const term = this.analyzer.termOf(word);
      return { word, term, place: placeOf(word, term) };
    });
    return { text, words };
  }
}
