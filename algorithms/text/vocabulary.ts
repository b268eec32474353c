import { withRoom } from '../../lib/bytes/arrays.ts';
import { ByteMap } from '../../lib/bytes/byte-map.ts';
import { Span } from '../../lib/bytes/span.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { clamp, KIB } from '../../lib/units.ts';
import type { Analyzer } from './words.ts';

/** Longer runs, such as Chinese sentences, seldom come again. */
const LONGEST_REMEMBERED_BYTES = 64;

/** No run holds this byte, so it keeps a term's key apart from that of a run with the same letters. */
const TERM_MARK = '\x01';

/** For each term: where its text starts, and the few numbers that the vocabulary's owner keeps. */
const BYTES_PER_TERM = 16;
const TYPICAL_ENTRY_BYTES = 128;

export const NO_TERM = -1;

/** Numbers terms from 1, and remembers what runs of bytes stand for, so that each goes to the analyzer once. */
export class Vocabulary {
  /** One more than the highest term number. */
  end = 1;
  /** About as many terms as fit the memory. Arrays of this length seldom have to grow. */
  readonly capacity: number;
  /** A run's meaning is a term's number, NO_TERM, or a lower number for a list of terms. */
  readonly meanings = new ByteMap();
  private readonly texts: Span;
  private textStarts: Int32Array;
  /** Each list is its length, then its terms. No list starts at 0 or 1, which as meanings are taken. */
  private lists = new Int32Array(KIB);
  private listsEnd = 2;
  private readonly key = new Span();
  private readonly spelling = new Span();
  private readonly found = new Span();

  constructor(
    private readonly analyzer: Analyzer,
    private readonly memoryBytes: number,
  ) {
    this.capacity = clamp(Math.floor(memoryBytes / TYPICAL_ENTRY_BYTES), 64, 1 << 23);
    this.texts = new Span(12 * this.capacity);
    this.textStarts = new Int32Array(this.capacity);
  }

  /** The term, escaped as a field. The span is reused. */
  text(term: number): Span {
    return this.found.point(this.texts, this.textStarts[term], this.textStarts[term + 1]);
  }

  meaningOf(text: Span, start: number, end: number): number {
    if (end - start > LONGEST_REMEMBERED_BYTES) return this.analyze(text, start, end);
    return this.meanings.get(text, start, end) || this.learn(text, start, end);
  }

  list(meaning: number): Int32Array {
    return this.lists.subarray(1 - meaning, 1 - meaning + this.lists[-meaning]);
  }

  /** Whether this share of the memory is used. */
  isFull(share: number): boolean {
    const used = this.meanings.bytesNeeded + this.texts.end + BYTES_PER_TERM * this.end + 8 * this.listsEnd;
    return used >= share * Math.min(this.memoryBytes, TYPICAL_ENTRY_BYTES << 23);
  }

  /** Afterwards, earlier term numbers mean nothing. */
  clear(): void {
    this.end = 1;
    this.listsEnd = 2;
    this.meanings.clear();
    this.texts.clear();
  }

  private learn(text: Span, start: number, end: number): number {
    const meaning = isPlainWord(text, start, end) ? this.learnWord(text, start, end) : this.analyze(text, start, end);
    this.meanings.add(text, start, end, meaning);
    return meaning;
  }

  /** A plain word that the options leave alone shares its key with its term, so the term is new if the word is. */
  private learnWord(text: Span, start: number, end: number): number {
    if (this.analyzer.keepsAllWords) return this.addTerm(text, start, end);
    const word = text.bytes.toString('latin1', start, end);
    const term = this.analyzer.termOf(word);
    if (term === word) return this.addTerm(text, start, end);
    return term === '' ? NO_TERM : this.numberOf(term);
  }

  private analyze(text: Span, start: number, end: number): number {
    const run = text.bytes.toString('utf8', start, end);
    // Decomposed, ≠ is = and this stroke. The = has ended the run before, and the stroke alone is no word.
    const terms = this.analyzer.terms(run[0] === '\u0338' && this.analyzer.rule === 'words' ? run.slice(1) : run);
    if (terms.length < 2) return terms.length === 0 ? NO_TERM : this.numberOf(terms[0]);
    const list = this.listsEnd;
    this.listsEnd += 1 + terms.length;
    this.lists = withRoom(this.lists, this.listsEnd);
    this.lists[list] = terms.length;
    for (let index = 0; index < terms.length; index++) this.lists[list + 1 + index] = this.numberOf(terms[index]);
    return -list;
  }

  private numberOf(term: string): number {
    const { key, meanings } = this;
    key.clear();
    key.appendText(TERM_MARK);
    key.appendText(escapeField(term));
    const isPlain = isPlainWord(key, 1, key.end);
    const meaning = isPlain ? meanings.get(key, 1, key.end) : 0;
    if (meaning > 0 && this.text(meaning).compare(this.spelling.point(key, 1, key.end)) === 0) return meaning;
    const keyStart = isPlain && meaning === 0 && this.analyzer.termOf(term) === term ? 1 : 0;
    let number = keyStart === 0 ? meanings.get(key, 0, key.end) : 0;
    if (number === 0) {
      number = this.addTerm(key, 1, key.end);
      meanings.add(key, keyStart, key.end, number);
    }
    return number;
  }

  private addTerm(text: Span, start: number, end: number): number {
    this.texts.append(text, start, end);
    this.textStarts = withRoom(this.textStarts, this.end + 2);
    this.textStarts[this.end + 1] = this.texts.end;
    return this.end++;
  }
}

/** Such a run is one word under every rule, and needs no escapes. */
function isPlainWord({ bytes }: Span, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    if (bytes[at] >= 0x80 || bytes[at] === 0x27 || bytes[at] === 0x5c) return false;
  }
  return end - start >= 2;
}
