// From UTF-8 to terms without a string for each word.
//
// Text is gathered into slices, which a kernel cuts into runs that could hold a word: ASCII word characters and
// everything outside ASCII. A run stands for one term, several or none. The vocabulary knows which.
import { BadText } from '../../lib/errors.ts';
import type { KernelCode } from '../../lib/kernels/code.ts';
import { type Imports, Kernel } from '../../lib/kernels/kernel.ts';
import { clamp, formatSize, KIB } from '../../lib/units.ts';
import { SharedAnswers } from './shared-answers.ts';
import {
  LONGEST_WORD_BYTES,
  MOST_TERMS_IN_SLICE,
  planVocabulary,
  Vocabulary,
  type VocabularyExport,
  type VocabularyRegion,
} from './vocabulary.ts';
import type { TokenRule } from './word-options.ts';
import type { Analyzer } from './words.ts';

const RUN_CHARACTERS: Record<TokenRule, RegExp> = { words: /[a-z\d']/i, whitespace: /[!-~]/, sklearn: /\w/ };

/** A slice and its numbers stay in the processor's cache. Each document in it takes at least a byte. */
export const LARGEST_SLICE_BYTES = 8 * KIB;

/** A kernel that is built on kernels/scanner.ts, and what it needs besides. */
export interface ScanningKernel<Region extends string> {
  code: KernelCode;
  /** What it keeps for each term. */
  bytesPerTerm: number;
  regions(mostTerms: number): Record<Region, number>;
  imports?: Imports;
  /** Called for each slice, with the end of its `terms` and its count of `documentEnds`. It may clear the vocabulary. */
  onSlice(termsEnd: number, endedCount: number, wordCount: number): void;
}

export interface ScanningRoom {
  memoryBytes: number;
  sharedFolder?: string;
}

/** Takes documents' text, and lists their terms for the owner of its kernel. */
export interface TermSource<Name extends string, Region extends string> {
  readonly kernel: Kernel<Name, Region | 'terms'>;
  readonly vocabulary: Pick<Vocabulary, 'isFull' | 'clear'>;
  /** Documents that have ended in the slice that is being gathered. */
  readonly endedCount: number;
  /** Takes text that may be cut anywhere. */
  feed(bytes: Buffer, start: number, end: number): void;
  /** No term goes on into the next `feed`. */
  endRun(): void;
  /** Call it after `endRun`. */
  endDocument(): void;
  /** After `endRun`, it gives the owner all terms so far. */
  flush(): void;
  /** Call it after the last document. */
  finish(): void;
}

type ScannerRegion = VocabularyRegion | 'text' | 'separators' | 'terms' | 'documentEnds';

export class Scanner<Name extends string, Region extends string> implements TermSource<Name, Region> {
  readonly kernel: Kernel<Name | VocabularyExport | 'scan' | 'listTerms', Region | ScannerRegion>;
  readonly vocabulary: Vocabulary;
  endedCount = 0;
  private readonly sliceBytes: number;
  private readonly isInRun = new Uint8Array(256).fill(1);
  private readonly splitsAtSpacesOnly: boolean;
  /** The slice starts with the run that the last one left unfinished. */
  private carriedBytes = 0;
  private filledBytes = 0;

  constructor(
    analyzer: Analyzer,
    { memoryBytes, sharedFolder }: ScanningRoom,
    private readonly owner: ScanningKernel<Region>,
  ) {
    const plan = planVocabulary(analyzer, memoryBytes, owner.bytesPerTerm);
    // A slice's new words must be a small part of the vocabulary.
    this.sliceBytes = clamp(Math.floor(memoryBytes / 512), 64, LARGEST_SLICE_BYTES);
    this.splitsAtSpacesOnly = analyzer.rule === 'whitespace';
    const mostRuns = LARGEST_SLICE_BYTES / 2 + 32;
    const regions = {
      separators: 16,
      starts: 4 * mostRuns,
      keys: 32 * mostRuns,
      meanings: 4 * mostRuns,
      misses: 4 * mostRuns,
      documentEnds: 4 * (LARGEST_SLICE_BYTES + 1),
      text: LONGEST_WORD_BYTES + 1,
      terms: 4 * MOST_TERMS_IN_SLICE,
      ...plan.regions,
      ...owner.regions(plan.mostTerms),
    };
    const rules = { caseShift: analyzer.lowersAscii ? 0x20 : 0, ...plan.imports };
    this.kernel = new Kernel(owner.code, regions, { ...rules, ...owner.imports }) as typeof this.kernel;
    for (let byte = 0; byte < 0x80; byte++) {
      if (RUN_CHARACTERS[analyzer.rule].test(String.fromCharCode(byte))) continue;
      this.isInRun[byte] = 0;
      this.kernel.memory.bytes[this.kernel.at.separators + (byte & 15)] |= 1 << (byte >> 4);
    }
    this.vocabulary = new Vocabulary(
      this.kernel,
      plan,
      analyzer,
      sharedFolder ? new SharedAnswers(sharedFolder, analyzer.settings) : undefined,
    );
  }

  feed(bytes: Buffer, start: number, end: number): void {
    const { memory, at } = this.kernel;
    for (let from = start; from < end; ) {
      const count = Math.min(end - from, this.room);
      memory.bytes.set(new Uint8Array(bytes.buffer, bytes.byteOffset + from, count), at.text + this.filledBytes);
      this.filledBytes += count;
      from += count;
      if (this.room === 0) this.flush();
    }
  }

  /** A word cannot continue into the next `feed`. */
  endDocument(): void {
    this.kernel.words[(this.kernel.at.documentEnds >> 2) + this.endedCount++] = this.filledBytes;
    this.endRun();
  }

  endRun(): void {
    this.kernel.memory.bytes[this.kernel.at.text + this.filledBytes++] = 0;
    if (this.room === 0) this.flush();
  }

  /** Scans all that is gathered, but for a run that may go on. */
  flush(): void {
    const { memory, at, run } = this.kernel;
    let length = this.filledBytes;
    while (length > this.carriedBytes && this.isInRun[memory.bytes[at.text + length - 1]]) length--;
    if (length === this.carriedBytes) length = this.filledBytes > LONGEST_WORD_BYTES ? this.cutLongRun() : 0;
    this.vocabulary.exchange();
    const questionBytes = run.scan(length);
    if (questionBytes > 0) this.vocabulary.answer(questionBytes);
    const { endedCount } = this;
    const termsEnd = run.listTerms(endedCount);
    if (length > 0) memory.bytes.copyWithin(at.text, at.text + length, at.text + this.filledBytes);
    this.filledBytes -= length;
    this.carriedBytes = this.filledBytes;
    this.endedCount = 0;
    this.owner.onSlice(termsEnd, endedCount, (termsEnd - at.terms) / 4);
  }

  finish(): void {
    this.flush();
    this.vocabulary.stopSharing();
  }

  private get room(): number {
    return Math.min(this.carriedBytes + this.sliceBytes, LONGEST_WORD_BYTES + 1) - this.filledBytes;
  }

  /** A run that passes the limit is cut at its last space or punctuation outside ASCII. */
  private cutLongRun(): number {
    const bytes = this.kernel.read('text', this.kernel.at.text + LONGEST_WORD_BYTES);
    const text = bytes.toString();
    const separators = this.splitsAtSpacesOnly ? /\s/g : /(?!['’\ufffd])[^\p{L}\p{M}\p{N}_]/gu;
    let last: RegExpExecArray | undefined;
    for (const match of text.matchAll(separators)) last = match;
    if (!last) {
      const limit = formatSize(LONGEST_WORD_BYTES);
      throw new BadText(
        `a word is longer than ${limit}. Remove encoded data from the text, or break it up with spaces.`,
      );
    }
    const start = Buffer.byteLength(text.slice(0, last.index));
    const end = start + Buffer.byteLength(last[0]);
    bytes.fill(0, start, end);
    return end;
  }
}
