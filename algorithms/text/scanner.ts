// From UTF-8 to term numbers without a string for each word.
//
// The bytes are cut into runs that could hold a word: ASCII word characters and everything outside ASCII.
// A run stands for one term, several or none. The vocabulary knows which, or else asks the analyzer.
import { withRoom } from '../../lib/bytes/arrays.ts';
import { Span } from '../../lib/bytes/span.ts';
import { BadText } from '../../lib/errors.ts';
import { formatSize, MIB } from '../../lib/units.ts';
import { SLICE_BYTES, sharedSlice } from './slice.ts';
import { NO_TERM, Vocabulary } from './vocabulary.ts';
import type { TokenRule } from './word-options.ts';
import type { Analyzer } from './words.ts';

export const LONGEST_WORD_BYTES = MIB;

const RUN_CHARACTERS: Record<TokenRule, RegExp> = { words: /[a-z\d']/i, whitespace: /[!-~]/, sklearn: /\w/ };

export interface TermListener {
  /** Takes term numbers, in no particular order. */
  addTerms(terms: Int32Array, count: number): void;
  /** Called between slices, where the vocabulary may be cleared. */
  checkMemory(): void;
}

export class Scanner {
  readonly vocabulary: Vocabulary;
  private readonly slice = sharedSlice();
  private readonly folding = new Uint8Array(256);
  /** The run that the last slice left unfinished, folded. */
  private readonly pending = new Span(64);
  private readonly splitsAtSpacesOnly: boolean;
  private lateTerms = new Int32Array(SLICE_BYTES);
  private lateCount = 0;

  constructor(
    analyzer: Analyzer,
    memoryBytes: number,
    private readonly listener: TermListener,
  ) {
    this.vocabulary = new Vocabulary(analyzer, memoryBytes);
    this.splitsAtSpacesOnly = analyzer.rule === 'whitespace';
    for (let byte = 0; byte < 256; byte++) {
      const character = String.fromCharCode(byte);
      if (byte >= 0x80) this.folding[byte] = byte;
      else if (!RUN_CHARACTERS[analyzer.rule].test(character)) this.folding[byte] = 0;
      else this.folding[byte] = (analyzer.keepsCase ? character : character.toLowerCase()).charCodeAt(0);
    }
  }

  /** Scans text that may be cut anywhere. */
  feed(bytes: Buffer, start: number, end: number): void {
    for (let at = start; at < end; ) {
      if (this.pending.end > 0) at = this.continueRun(bytes, at, end);
      if (at === end) return;
      const sliceEnd = Math.min(end, at + SLICE_BYTES);
      this.scanSlice(bytes, at, sliceEnd);
      at = sliceEnd;
    }
  }

  /** Ends the text: a word cannot continue into the next `feed`. */
  finish(): void {
    if (this.pending.end > 0) this.emitPending(this.pending.end);
  }

  private scanSlice(bytes: Buffer, start: number, end: number): void {
    const { slice } = this;
    let edgeCount = slice.cut(this.folding, bytes, start, end);
    if (edgeCount > 0 && slice.edges[edgeCount - 1] === end - start) {
      edgeCount -= 2;
      this.pending.append(slice.text, slice.edges[edgeCount], end - start);
    }
    this.listener.addTerms(slice.terms, slice.lookUp(this.vocabulary.meanings, edgeCount));
    this.resolveMisses();
    this.emitLateTerms();
  }

  private resolveMisses(): void {
    const { text, edges, misses, missCount } = this.slice;
    for (let index = 0; index < missCount; index++) {
      this.addLate(this.vocabulary.meaningOf(text, edges[misses[index]], edges[misses[index] + 1]));
    }
  }

  private addLate(meaning: number): void {
    if (meaning > 0) this.lateTerms[this.lateCount++] = meaning;
    else if (meaning !== NO_TERM) {
      const list = this.vocabulary.list(meaning);
      this.lateTerms = withRoom(this.lateTerms, this.lateCount + list.length + SLICE_BYTES / 2);
      this.lateTerms.set(list, this.lateCount);
      this.lateCount += list.length;
    }
  }

  private emitLateTerms(): void {
    this.listener.addTerms(this.lateTerms, this.lateCount);
    this.lateCount = 0;
    this.listener.checkMemory();
  }

  /** Returns where the pending run ends, or `end`. */
  private continueRun(bytes: Buffer, start: number, end: number): number {
    const { folding, pending } = this;
    let at = start;
    for (; at < end && folding[bytes[at]] !== 0; at++) {
      if (pending.end === LONGEST_WORD_BYTES) this.cutLongRun();
      pending.reserve(1);
      pending.bytes[pending.end++] = folding[bytes[at]];
    }
    if (at < end) this.finish();
    return at;
  }

  private emitPending(length: number): void {
    const { pending } = this;
    this.addLate(this.vocabulary.meaningOf(pending, 0, length));
    pending.start = length;
    pending.compact();
    this.emitLateTerms();
  }

  /** A run that reaches the limit is cut after its last space or punctuation outside ASCII. */
  private cutLongRun(): void {
    const text = this.pending.toString();
    const separators = this.splitsAtSpacesOnly ? /\s/g : /(?!['’\ufffd])[^\p{L}\p{M}\p{N}_]/gu;
    let cut = 0;
    for (const match of text.matchAll(separators)) cut = match.index + match[0].length;
    if (cut === 0) {
      const limit = formatSize(LONGEST_WORD_BYTES);
      throw new BadText(
        `a word is longer than ${limit}. Remove encoded data from the text, or break it up with spaces.`,
      );
    }
    this.emitPending(Buffer.byteLength(text.slice(0, cut)));
  }
}
