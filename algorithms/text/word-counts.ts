import type { DocumentSink } from '../../formats/documents/form.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { outputImport, outputRegion } from '../../lib/kernels/parts.ts';
import type { Task } from '../../lib/task/program.ts';
import { scanTerms } from './gram-scanner.ts';
import { SINGLE_WORDS } from './gram-sizes.ts';
import type { ScanningRoom, TermSource } from './scanner.ts';
import { LONGEST_TERM_BYTES } from './vocabulary.ts';
import type { Analyzer } from './words.ts';

/** The kernel's counts have 32 bits. */
const MOST_TERMS_HELD = 2 ** 31;

/** Counts terms in memory, and writes `term TAB count` whenever that is full. So a term may come more than once. */
export class WordCounts implements DocumentSink {
  wordCount = 0;
  private termsHeld = 0;
  private readonly scanner: TermSource<'countTerms' | 'writeCounts', 'output'>;

  constructor(task: ScanningRoom & Pick<Task, 'out'>, analyzer: Analyzer, sizes = SINGLE_WORDS) {
    this.scanner = scanTerms(analyzer, sizes, task, {
      code: kernelCode('word-counts'),
      gramCode: kernelCode('gram-counts'),
      bytesPerTerm: 0,
      regions: () => outputRegion(LONGEST_TERM_BYTES),
      imports: outputImport(
        () => this.scanner.kernel,
        (chunk, lineCount) => task.out.verbatim(chunk, lineCount),
      ),
      onSlice: (termsEnd, _, wordCount) => this.count(termsEnd, wordCount),
    });
  }

  begin(): void {}

  text(bytes: Buffer, start: number, end: number): void {
    this.scanner.feed(bytes, start, end);
  }

  end(): void {
    this.scanner.endRun();
  }

  finish(): void {
    this.scanner.finish();
    this.scanner.kernel.run.writeCounts();
  }

  private count(termsEnd: number, wordCount: number): void {
    const { kernel, vocabulary } = this.scanner;
    kernel.run.countTerms(termsEnd);
    this.wordCount += wordCount;
    this.termsHeld += (termsEnd - kernel.at.terms) / 4;
    if (!vocabulary.isFull(0.95) && this.termsHeld < MOST_TERMS_HELD) return;
    kernel.run.writeCounts();
    vocabulary.clear();
    this.termsHeld = 0;
  }
}
