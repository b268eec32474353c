// From UTF-8 to term numbers without a string for each word.
//
// The bytes are cut into runs that could hold a word: ASCII word characters and everything outside ASCII.
// What a run means (one term, several or none) is decided by the analyzer once, and then remembered.
import { withRoom } from '../bytes/arrays.ts';
import { Span } from '../bytes/span.ts';
import { BadText } from '../errors.ts';
import { escapeField } from '../records/escape.ts';
import { clamp, formatSize, KIB, MIB } from '../units.ts';
import { TABLE_BYTES_PER_ENTRY, TermTable } from './term-table.ts';
import type { TokenRule } from './word-options.ts';
import type { Analyzer } from './words.ts';

export const LONGEST_WORD_BYTES = MIB;

/** Text is scanned in slices that stay in the first-level cache. */
const SLICE_BYTES = 8 * KIB;

/** Longer runs, such as Chinese sentences, seldom come again. */
const LONGEST_REMEMBERED_BYTES = 64;

const RUN_CHARACTERS: Record<TokenRule, RegExp> = { words: /[a-z\d']/i, whitespace: /[!-~]/, sklearn: /\w/ };

/** A meaning is one of these, a term's number plus one, or minus the place of a list of terms. */
const UNDECIDED = 0;
const NO_TERM = -1;

/** Room for the scanner's meanings and the owner's few numbers for each entry. */
const BYTES_PER_ENTRY = TABLE_BYTES_PER_ENTRY + 32;

/** Takes term numbers in text order. It may empty the scanner, after which those numbers mean nothing. */
export type TermListener = (terms: Int32Array, count: number) => void;

export class Scanner {
  /** Holds the terms, escaped as fields, and the runs that they came from. */
  readonly table: TermTable;
  private meanings: Int32Array;
  /** Each list is its length, then its terms. No list starts at 0 or 1, which as meanings are taken. */
  private lists = new Int32Array(KIB);
  private listsEnd = 2;
  /** Each byte as it appears in a run (lower-cased), or 0 for a byte that ends a run. */
  private readonly folding = new Uint8Array(256);
  /** The slice being scanned, folded, after the run that the last slice left unfinished. */
  private readonly folded = new Span(LONGEST_WORD_BYTES);
  private readonly edges = new Int32Array(SLICE_BYTES + 2);
  private terms = new Int32Array(SLICE_BYTES);
  private readonly scratch = new Span();

  constructor(
    private readonly analyzer: Analyzer,
    memoryBytes: number,
    private readonly onTerms: TermListener,
  ) {
    this.table = new TermTable(clamp(Math.floor(memoryBytes / BYTES_PER_ENTRY), 64, 1 << 23));
    this.meanings = new Int32Array(this.table.capacity);
    for (let byte = 0; byte < 256; byte++) {
      const character = String.fromCharCode(byte);
      if (byte >= 0x80) this.folding[byte] = byte;
      else if (!RUN_CHARACTERS[analyzer.rule].test(character)) this.folding[byte] = 0;
      else this.folding[byte] = (analyzer.keepsCase ? character : character.toLowerCase()).charCodeAt(0);
    }
  }

  /** Whether the table has used this share of its memory. */
  isFull(share: number): boolean {
    return this.table.isFull(share) || this.listsEnd >= 2 * this.table.capacity * share;
  }

  clear(): void {
    this.meanings.fill(UNDECIDED, 0, this.table.size);
    this.listsEnd = 2;
    this.table.clear();
  }

  /** Scans text that may be cut anywhere. */
  feed(bytes: Buffer, start: number, end: number): void {
    const { folded, edges } = this;
    for (let from = start; from < end; ) {
      if (folded.end === LONGEST_WORD_BYTES) this.cutLongRun();
      const to = Math.min(end, from + Math.min(SLICE_BYTES, LONGEST_WORD_BYTES - folded.end));
      const edgeCount = this.findEdges(bytes, from, to);
      this.emitRuns(edgeCount & ~1);
      folded.start = edgeCount & 1 ? edges[edgeCount - 1] : folded.end;
      folded.compact();
      from = to;
    }
  }

  /** Ends the text: a word cannot continue into the next `feed`. */
  finish(): void {
    if (this.folded.end > 0) this.emitPrefix(this.folded.end);
  }

  /** Notes where runs start and end. It has no branch, since word lengths cannot be predicted. */
  private findEdges(bytes: Buffer, start: number, end: number): number {
    const { folding, edges } = this;
    const folded = this.folded.bytes;
    let at = this.folded.end;
    let wasInRun = at > 0 ? 1 : 0;
    let count = wasInRun;
    edges[0] = 0;
    for (let index = start; index < end; index++, at++) {
      const byte = folding[bytes[index]];
      const isInRun = (byte + 255) >> 8;
      folded[at] = byte;
      edges[count] = at;
      count += isInRun ^ wasInRun;
      wasInRun = isInRun;
    }
    this.folded.end = at;
    return count;
  }

  private emitRuns(edgeCount: number): void {
    const { edges, table, folded } = this;
    let { meanings, terms } = this;
    let count = 0;
    for (let edge = 0; edge < edgeCount; edge += 2) {
      const start = edges[edge];
      const end = edges[edge + 1];
      const run = end - start > LONGEST_REMEMBERED_BYTES ? -1 : table.intern(folded, start, end);
      const meaning = run >= 0 && run < meanings.length ? meanings[run] : UNDECIDED;
      if (meaning > 0) terms[count++] = meaning - 1;
      else if (meaning !== NO_TERM) {
        count = this.appendTermsOf(run, start, end, count);
        ({ meanings, terms } = this);
      }
    }
    this.onTerms(terms, count);
  }

  /** The uncommon cases: a new run, a long run (numbered -1), or a run of several terms. */
  private appendTermsOf(run: number, start: number, end: number, count: number): number {
    if (run < 0) return this.appendAnalyzed(start, end, count);
    this.meanings = withRoom(this.meanings, run + 1);
    if (this.meanings[run] !== UNDECIDED) {
      const list = -this.meanings[run];
      const length = this.lists[list];
      this.terms = withRoom(this.terms, count + length + SLICE_BYTES / 2);
      for (let index = 0; index < length; index++) this.terms[count + index] = this.lists[list + 1 + index];
      return count + length;
    }
    if (this.isOwnTerm(start, end)) {
      this.meanings[run] = run + 1;
      this.terms[count] = run;
      return count + 1;
    }
    const newCount = this.appendAnalyzed(start, end, count);
    this.meanings[run] = this.meaningOf(count, newCount);
    return newCount;
  }

  /** True for plain ASCII words when no option changes them. */
  private isOwnTerm(start: number, end: number): boolean {
    if (!this.analyzer.keepsAllWords || end - start < 2) return false;
    const { bytes } = this.folded;
    for (let at = start; at < end; at++) {
      if (bytes[at] >= 0x80 || bytes[at] === 0x27 || bytes[at] === 0x5c) return false;
    }
    return true;
  }

  private appendAnalyzed(start: number, end: number, count: number): number {
    const { scratch } = this;
    const text = this.folded.bytes.toString('utf8', start, end);
    // Decomposed, ≠ is = and this stroke. The = has ended the run before, and the stroke alone is no word.
    const found = this.analyzer.terms(text[0] === '\u0338' && this.analyzer.rule === 'words' ? text.slice(1) : text);
    this.terms = withRoom(this.terms, count + found.length + SLICE_BYTES / 2);
    found.forEach((term, index) => {
      scratch.clear();
      scratch.appendText(escapeField(term));
      this.terms[count + index] = this.table.intern(scratch, 0, scratch.end);
    });
    return count + found.length;
  }

  private meaningOf(from: number, to: number): number {
    if (to - from < 2) return to === from ? NO_TERM : this.terms[from] + 1;
    const list = this.listsEnd;
    this.listsEnd += 1 + to - from;
    this.lists = withRoom(this.lists, this.listsEnd);
    this.lists[list] = to - from;
    this.lists.set(this.terms.subarray(from, to), list + 1);
    return -list;
  }

  private emitPrefix(length: number): void {
    this.edges[0] = 0;
    this.edges[1] = length;
    this.emitRuns(2);
    this.folded.start = length;
    this.folded.compact();
  }

  /** A run that fills the buffer is cut after its last space or punctuation outside ASCII. */
  private cutLongRun(): void {
    const text = this.folded.toString();
    const separators = this.analyzer.rule === 'whitespace' ? /\s/g : /(?![’\ufffd])[^\0-\x7f\p{L}\p{M}\p{N}]/gu;
    let cut = 0;
    for (const match of text.matchAll(separators)) cut = match.index + match[0].length;
    if (cut === 0) {
      const limit = formatSize(LONGEST_WORD_BYTES);
      throw new BadText(`a word is ${limit} or longer. Remove encoded data from the text, or break it up with spaces.`);
    }
    this.emitPrefix(Buffer.byteLength(text.slice(0, cut)));
  }
}
