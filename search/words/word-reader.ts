// The words of stored text. Asking the analyzer is slow and text repeats itself, so the text is cut into runs that no
// word reaches out of, and the answer for each run is remembered. A run that is known costs no string.
import type { Scheme } from '../../algorithms/postings/weights.ts';
import type { Analyzer } from '../../algorithms/text/words.ts';
import { placeOf } from '../query/phrase.ts';

export interface Word {
  /** Before any option but the letter case. */
  word: string;
  /** Empty for a word that is dropped. */
  term: string;
  /** What a phrase has for it. */
  place: string;
  /** Kept here by whoever looks it up first, with the scheme that it is of. */
  idf: number;
  scheme?: Scheme;
}

export interface Run {
  text: string;
  words: Word[];
}

const SLOT_BITS = 17;
const LONGEST_REMEMBERED_RUN = 64;

const SEPARATOR = 0;
/** A letter or digit of ASCII. A run of these is one word. */
const PLAIN = 1;
const OTHER = 2;

/** For each character of ASCII. `<`, `=` and `>` end no run, since they may combine with a mark that follows. */
function classesFor({ rule }: Analyzer): Uint8Array {
  const inRun = rule === 'whitespace' ? /[!-~]/ : /[\w'<=>]/;
  return Uint8Array.from({ length: 128 }, (_, code) => {
    const character = String.fromCharCode(code);
    return /[a-z\d]/i.test(character) ? PLAIN : inRun.test(character) ? OTHER : SEPARATOR;
  });
}

/** For each start of a word, a bit for each length at which such a word is worth a look. */
export type Sieve = Uint16Array;

const STARTS = 1024;
const EVERY_LENGTH = 0xffff;
const EVERY_START: Sieve = new Uint16Array(STARTS).fill(EVERY_LENGTH);

function lengthBit(length: number): number {
  return 1 << Math.min(length, 15);
}

/** Of two letters in either case. Digits share their numbers with some letters. */
function startNumber(first: number, second: number): number {
  return ((first & 31) << 5) | (second & 31);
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
  end = 0;
  /** In pairs by hash. A new run pushes the older one of its pair out. */
  private readonly slots: (Run | undefined)[] = new Array(2 ** SLOT_BITS);
  private readonly classes: Uint8Array;

  constructor(private readonly analyzer: Analyzer) {
    this.classes = classesFor(analyzer);
  }

  /** It lets through every word that may stand for one of the terms. */
  sieveFor(terms: Iterable<string>): Sieve {
    const { plainWords } = this.analyzer;
    if (plainWords === 'other') return EVERY_START;
    const sieve = new Uint16Array(STARTS);
    for (const term of terms) {
      const first = term.charCodeAt(0);
      // No English stem is longer than its word.
      const lengths = plainWords === 'kept' ? lengthBit(term.length) : -lengthBit(term.length);
      sieve[startNumber(first, term.length > 1 ? term.charCodeAt(1) : 0)] |= lengths;
      if (plainWords === 'kept') continue;
      // It keeps the first two letters, unless it has only one, or as `dying` becomes `die`.
      if (term.length === 1) sieve.fill(EVERY_LENGTH, startNumber(first, 0), startNumber(first, 31) + 1);
      else if (term[1] === 'i') sieve[startNumber(first, 'y'.charCodeAt(0))] |= lengths;
    }
    return sieve;
  }

  wordsOf(text: string, sieve = EVERY_START): Word[] {
    const all: Word[] = [];
    for (let run = this.nextRun(text, 0, sieve); run; run = this.nextRun(text, this.end, sieve)) {
      for (let at = 0; at < run.words.length; at++) all.push(run.words[at]);
    }
    return all;
  }

  /** The first run from a place on that the sieve lets through. It ends at `end`. */
  nextRun(text: string, from: number, sieve = EVERY_START): Run | undefined {
    const { classes } = this;
    const { length } = text;
    for (let start = from, end = from; start < length; start = ++end) {
      const first = text.charCodeAt(start);
      let seen = first < 128 ? classes[first] : OTHER;
      if (seen === SEPARATOR) continue;
      let second = 0;
      for (end++; end < length; end++) {
        const code = text.charCodeAt(end);
        const kind = code < 128 ? classes[code] : OTHER;
        if (kind === SEPARATOR) break;
        second ||= code;
        seen |= kind;
      }
      if (seen === PLAIN && (sieve[startNumber(first, second)] & lengthBit(end - start)) === 0) continue;
      this.end = end;
      return this.runAt(text, start, end);
    }
    return undefined;
  }

  private runAt(text: string, start: number, end: number): Run {
    if (end - start > LONGEST_REMEMBERED_RUN) return this.analyze(text.slice(start, end));
    const { slots } = this;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x9e3779b1);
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
      return { word, term, place: placeOf(word, term), idf: 0, scheme: undefined };
    });
    return { text, words };
  }
}
