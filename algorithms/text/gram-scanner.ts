// From UTF-8 to n-grams, without a string for any of them.
//
// A scanner finds the words, and spells their terms out with a space after each. Every gram is then a stretch of those
// bytes, which a second kernel gives a name. Grams fill their table far sooner than words do, and since the two tables
// are apart, what the analyzer has said about the words is not lost each time.
import { BadText } from '../../lib/errors.ts';
import { type KernelCode, kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { BYTES_PER_NAME, nameRegions } from '../../lib/kernels/parts.ts';
import { clamp, formatSize } from '../../lib/units.ts';
import { type GramSizes, MOST_WORDS_IN_GRAM } from './gram-sizes.ts';
import { LARGEST_SLICE_BYTES, Scanner, type ScanningKernel, type ScanningRoom, type TermSource } from './scanner.ts';
import { LONGEST_TERM_BYTES, MOST_MEMORY_BYTES, type NamesExport, namesFill } from './vocabulary.ts';
import type { Analyzer } from './words.ts';

const WORDS_SHARE_OF_MEMORY = 0.2;

/** With the space after it, a gram takes at least two bytes. */
const MOST_GRAMS_IN_SLICE = LARGEST_SLICE_BYTES;
const LARGEST_GRAM_SLICE_BYTES = 2 * MOST_GRAMS_IN_SLICE;

/** The owner's kernel comes in two builds: on kernels/scanner.ts, and on kernels/text/grams.ts. */
export interface TermKernel<Region extends string> extends ScanningKernel<Region> {
  gramCode: KernelCode;
}

export function scanTerms<Name extends string, Region extends string>(
  analyzer: Analyzer,
  sizes: GramSizes,
  room: ScanningRoom,
  owner: TermKernel<Region>,
): TermSource<Name, Region> {
  return sizes.most > 1 ? new GramScanner(analyzer, sizes, room, owner) : new Scanner(analyzer, room, owner);
}

type GramExport = NamesExport | 'listGrams' | 'nameGrams' | 'termsEnd' | 'beginSlice' | 'endPhrase' | 'phraseEnd';

class GramScanner<Name extends string, Region extends string> implements TermSource<Name, Region> {
  readonly kernel: Kernel<Name | GramExport, Region | 'terms' | 'documentEnds'>;
  readonly vocabulary: TermSource<Name, Region>['vocabulary'];
  endedCount = 0;
  private readonly words: Scanner<'spell' | 'spelledEnd', 'spelled'>;
  private wordCount = 0;

  constructor(
    analyzer: Analyzer,
    { least, most }: GramSizes,
    room: ScanningRoom,
    private readonly owner: TermKernel<Region>,
  ) {
    const wordsBytes = WORDS_SHARE_OF_MEMORY * room.memoryBytes;
    const memoryBytes = Math.min(room.memoryBytes - wordsBytes, MOST_MEMORY_BYTES);
    // A slice's new grams must be a small part of the table.
    const sliceBytes = clamp(Math.floor(memoryBytes / 512), 64, LARGEST_GRAM_SLICE_BYTES);
    const batchBytes = Math.ceil(LARGEST_SLICE_BYTES / (most - least + 1));
    this.words = new Scanner(
      analyzer,
      { ...room, memoryBytes: wordsBytes },
      {
        code: kernelCode('speller'),
        bytesPerTerm: 0,
        regions: () => ({ spelled: batchBytes + LONGEST_TERM_BYTES }),
        imports: { batchBytes },
        onSlice: (termsEnd) => this.takeWords(termsEnd),
      },
    );

    const bytesPerTerm = BYTES_PER_NAME + owner.bytesPerTerm;
    const mostTerms = Math.ceil(memoryBytes / bytesPerTerm) + MOST_GRAMS_IN_SLICE + 2;
    const mostGramsInBatch = batchBytes * (most - least + 1);
    const regions = {
      wordStarts: 4 * (batchBytes + MOST_WORDS_IN_GRAM),
      grams: 8 * mostGramsInBatch,
      homes: 4 * mostGramsInBatch,
      terms: 4 * (MOST_GRAMS_IN_SLICE + 1),
      documentEnds: 4 * LARGEST_SLICE_BYTES,
      phrase: batchBytes + 2 * LONGEST_TERM_BYTES + 2,
      ...nameRegions(mostTerms, memoryBytes / 2 + 2 * LARGEST_GRAM_SLICE_BYTES + LONGEST_TERM_BYTES),
      ...owner.regions(mostTerms),
    };
    const rules = { leastWords: least, mostWords: most, sliceBytes, longestGram: LONGEST_TERM_BYTES, refuseLongGram };
    this.kernel = new Kernel(owner.gramCode, regions, { ...rules, ...owner.imports }) as typeof this.kernel;
    const { run } = this.kernel;
    this.vocabulary = { isFull: (share) => namesFill(run, bytesPerTerm) >= share * memoryBytes, clear: run.clearNames };
  }

  feed(bytes: Buffer, start: number, end: number): void {
    this.words.feed(bytes, start, end);
  }

  endRun(): void {
    this.words.endRun();
    this.words.flush();
    this.kernel.run.endPhrase();
  }

  endDocument(): void {
    const { words, at, run } = this.kernel;
    words[(at.documentEnds >> 2) + this.endedCount++] = run.termsEnd();
    if (this.endedCount === LARGEST_SLICE_BYTES) this.flush();
  }

  flush(): void {
    const { endedCount, wordCount } = this;
    const termsEnd = this.kernel.run.termsEnd();
    this.kernel.run.beginSlice();
    this.endedCount = 0;
    this.wordCount = 0;
    this.owner.onSlice(termsEnd, endedCount, wordCount);
  }

  finish(): void {
    this.words.finish();
    this.flush();
  }

  private takeWords(termsEnd: number): void {
    const { kernel: speller, vocabulary } = this.words;
    const { run, memory } = this.kernel;
    this.wordCount += (termsEnd - speller.at.terms) / 4;
    for (let term = speller.at.terms; term < termsEnd; ) {
      term = speller.run.spell(term, termsEnd);
      const spelled = speller.read('spelled', speller.run.spelledEnd());
      memory.bytes.set(spelled, run.phraseEnd());
      run.listGrams(spelled.length);
      while (!run.nameGrams()) this.flush();
    }
    if (vocabulary.isFull(0.95)) vocabulary.clear();
  }
}

function refuseLongGram(): never {
  const limit = formatSize(LONGEST_TERM_BYTES);
  throw new BadText(`an n-gram is longer than ${limit}. Remove encoded data from the text, or lower --ngrams.`);
}
