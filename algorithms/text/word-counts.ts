import type { DocumentSink } from '../../formats/documents/form.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { outputImport, outputRegion } from '../../lib/kernels/parts.ts';
import type { Task } from '../../lib/task/program.ts';
import { Scanner, type ScanningRoom } from './scanner.ts';
import { LONGEST_TERM_BYTES } from './vocabulary.ts';
import type { Analyzer } from './words.ts';

/** The kernel's counts have 32 bits. */
const MOST_WORDS_HELD = 2 ** 31;

/** Counts words in memory, and writes `word TAB count` whenever that is full. So a word may come more than once. */
export class WordCounts implements DocumentSink {
  total = 0;
  private totalWritten = 0;
  private readonly scanner: Scanner<'countTerms' | 'writeCounts', 'output'>;

  constructor(task: ScanningRoom & Pick<Task, 'out'>, analyzer: Analyzer) {
    this.scanner = new Scanner(analyzer, task, {
      code: kernelCode('word-counts'),
      bytesPerTerm: 0,
      regions: () => outputRegion(LONGEST_TERM_BYTES),
      imports: outputImport(
        () => this.scanner.kernel,
        (chunk, lineCount) => task.out.verbatim(chunk, lineCount),
      ),
      onSlice: (termsEnd) => this.count(termsEnd),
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

  private count(termsEnd: number): void {
    const { kernel, vocabulary } = this.scanner;
    kernel.run.countTerms(termsEnd);
    this.total += (termsEnd - kernel.at.terms) / 4;
    if (!vocabulary.isFull(0.95) && this.total - this.totalWritten < MOST_WORDS_HELD) return;
    kernel.run.writeCounts();
    vocabulary.clear();
    this.totalWritten = this.total;
  }
}
