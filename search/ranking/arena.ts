// A running query kernel, with the lists that it has read. Lists are never evicted one by one. When an arena is full,
// new queries get a new one, and those that are under way finish in the old.
import { InputError } from '../../lib/errors.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { GIB, KIB } from '../../lib/units.ts';
import type { PagedReader } from '../store/paged-file.ts';
import type { Index, Term } from '../store/reader.ts';

// These follow kernels/query/.
const BLOCK_POSTINGS = 128;
const WIDEST_WINDOW = 4096;
const PLAIN_POSTING_BYTES = 8;
/** More than a list's record takes, or a block's. */
const RECORD_BYTES = 48;

/** A term in this share of the documents has a dense list. */
const DENSE_SHARE = 1 / 32;
/** Shorter ones are read through the cache of pages, which the thousands of rare words of a prefix share. */
const SHORT_LIST_BYTES = 64;
const SHELF_COUNT = 256;
const MOST_BYTES = 1.9 * GIB;

type Export =
  | ('allocate' | 'release' | 'startList' | 'addPart' | 'addFormat1Part' | 'endList')
  | ('termClause' | 'phraseClause' | 'andClause' | 'orClause' | 'notClause' | 'createWord')
  | ('createScorer' | 'useBm25' | 'addTerm' | 'partIn' | 'createHits' | 'hitCount' | 'sortHits')
  | ('createQuery' | 'runSlice' | 'matchCount' | 'matches');
type Region = 'lengths' | 'numbers' | 'boosts' | 'arena';

/** What the kernel asks of the query whose turn it is. */
export interface Callbacks {
  contributionOf(tf: number, idf: number): number;
  divisorOf(document: number, sumOfSquares: number): number;
  textHoldsPhrase(phrase: number, slot: number): boolean;
}

/** The room that a term's list needs. Its positions only count as memory once they are read. */
export function listBytes({ parts }: Term, needsPositions: boolean, isFormat1: boolean): number {
  let bytes = 3 * RECORD_BYTES;
  for (const { count, postingsStart, postingsEnd, positionsStart, positionsEnd } of parts) {
    bytes += postingsEnd - postingsStart + RECORD_BYTES * (count / BLOCK_POSTINGS + 2);
    bytes += PLAIN_POSTING_BYTES * (isFormat1 ? count : count % BLOCK_POSTINGS);
    bytes += count / DENSE_SHARE / 8;
    if (needsPositions) bytes += positionsEnd - positionsStart;
  }
  return Math.ceil(bytes);
}

export class Arena {
  readonly kernel: Kernel<Export, Region>;
  /** The kernel's memory, by an eighth of the address. */
  readonly doubles: Float64Array;
  callbacks!: Callbacks;
  private readonly firstSlots: number[] = [];
  private readonly lists = new Map<Term, number>();
  private readonly listsWithPositions = new Map<Term, number>();
  /** By the kernel's number for them, less 1. `shift` takes an address to its place in the file. */
  private readonly positionSources: { file: PagedReader; shift: number }[] = [];

  /** `room` is what nobody has laid claim to yet. */
  constructor(
    private readonly index: Index,
    public room: number,
    boosts: Float64Array = new Float64Array(0),
  ) {
    const { segments } = index;
    let slotCount = 0;
    for (const { documents } of segments) {
      this.firstSlots.push(slotCount);
      slotCount += documents;
    }
    if (room + 8 * slotCount + boosts.byteLength > MOST_BYTES)
      throw new InputError("the lists of the query's words take more than 1.9 GB. Use fewer common words.");
    const isRenumbered = segments.some(({ numbers }) => numbers);
    const regions = {
      lengths: 4 * slotCount,
      numbers: isRenumbered ? 4 * slotCount : 0,
      boosts: boosts.byteLength,
      shelves: SHELF_COUNT * KIB,
      shelfOwners: SHELF_COUNT * 8,
      candidates: WIDEST_WINDOW / 8,
      holders: WIDEST_WINDOW / 8,
      sums: 8 * WIDEST_WINDOW,
      squares: 8 * WIDEST_WINDOW,
      arena: room,
    };
    this.kernel = new Kernel<Export, keyof typeof regions>(kernelCode('query'), regions, {
      slotCount,
      denseCount: Math.ceil(slotCount * DENSE_SHARE) + 1,
      shelfCount: SHELF_COUNT,
      isRenumbered: Number(isRenumbered),
      largestBoost: boosts.reduce((largest, boost) => Math.max(largest, boost), 0),
      readPositions: (source, start, end) => {
        const { file, shift } = this.positionSources[source - 1];
        file.readInto(this.kernel.memory.bytes, start, start + shift, end + shift);
      },
      contributionOf: (tf, idf) => this.callbacks.contributionOf(tf, idf),
      divisorOf: (document, sumOfSquares) => this.callbacks.divisorOf(document, sumOfSquares),
      textHoldsPhrase: (phrase, slot) => this.callbacks.textHoldsPhrase(phrase, slot),
    });
    const { words, at } = this.kernel;
    for (const [place, { documents, first, lengths, numbers }] of segments.entries()) {
      words.set(lengths, at.lengths / 4 + this.firstSlots[place]);
      if (!isRenumbered) continue;
      const ownNumbers = numbers ?? Int32Array.from({ length: documents }, (_, local) => first + local);
      words.set(ownNumbers, at.numbers / 4 + this.firstSlots[place]);
    }
    this.doubles = new Float64Array(words.buffer);
    this.doubles.set(boosts, at.boosts / 8);
  }

  slotOf(document: number): number {
    for (const [place, { documents, first, numbers }] of this.index.segments.entries()) {
      const local = numbers ? numbers.indexOf(document) : document - first;
      if (local >= 0 && local < documents) return this.firstSlots[place] + local;
    }
    throw new Error(`no segment has document ${document}`);
  }

  /** The address of the term's list, if it has been read. */
  listOf(term: Term, needsPositions = false): number | undefined {
    return (needsPositions ? this.listsWithPositions : this.lists).get(term);
  }

  /** Returns the count of bytes read. */
  read(term: Term, needsPositions: boolean): number {
    const { run, memory } = this.kernel;
    const { parts } = term;
    let total = 0;
    let bytesRead = 0;
    for (const { count } of parts) total += count;
    const list = run.startList(total, parts.length);
    for (const { segment, count, postingsStart, postingsEnd, positionsStart, positionsEnd } of parts) {
      const files = this.index.segments[segment];
      const postings = run.allocate(postingsEnd - postingsStart);
      if (postingsEnd - postingsStart > SHORT_LIST_BYTES)
        files.postings.readInto(memory.bytes, postings, postingsStart, postingsEnd);
      else memory.bytes.set(files.postings.read(postingsStart, postingsEnd), postings);
      bytesRead += postingsEnd - postingsStart;
      if (!this.index.hasPositions) {
        run.addFormat1Part(list, count, postings);
        continue;
      }
      const bytes = needsPositions ? positionsEnd - positionsStart : 0;
      const positions = run.allocate(bytes);
      const source = bytes && this.positionSources.push({ file: files.positions, shift: positionsStart - positions });
      run.addPart(list, this.firstSlots[segment], count, postings, positions, positions + bytes, source);
    }
    run.endList(list);
    this.lists.set(term, list);
    if (needsPositions) this.listsWithPositions.set(term, list);
    return bytesRead;
  }
}
