import { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import type { Values } from '../../lib/records/groups.ts';
import type { Task } from '../../lib/task/program.ts';
import { KIB } from '../../lib/units.ts';
import type { HeldLines } from './held-lines.ts';
import { startWeighing, type Weighing } from './weighing-kernel.ts';

const PACKED_BYTES = 24 * KIB;
const PLAIN_COUNTS: Weighing = { scheme: { tf: (count) => count } };

type Name = 'countDocuments' | 'writeRows' | 'regroup' | 'unpackRows' | 'pack' | 'endPacking' | 'flush';

/** One term's postings in input order. They are held, since most uses need df first. */
export class PostingList {
  df = 0;
  private readonly kernel: Kernel<Name, 'packed'>;
  private readonly lines: HeldLines;
  private onPacked: (packed: Span) => void = () => {};

  constructor(task: Pick<Task, 'out' | 'memoryBytes'>, weighing = PLAIN_COUNTS) {
    const packed = new Span();
    const takePacked = (end: number) => this.onPacked(packed.point(this.kernel.memory, this.kernel.at.packed, end));
    const imports = { takePacked, packedCapacity: PACKED_BYTES };
    ({ kernel: this.kernel, lines: this.lines } = startWeighing(
      kernelCode('term-postings'),
      task,
      weighing,
      { packed: PACKED_BYTES },
      imports,
    ));
  }

  /** Takes in all lines of the current term. */
  load(values: Values): void {
    this.lines.clear();
    this.df = 0;
    for (let lines = values.nextLines(); lines; lines = values.nextLines()) {
      const start = this.lines.add(lines);
      this.df += this.kernel.run.countDocuments(start, start + lines.length);
    }
  }

  /** Writes `term doc score` for each posting. The score is the scheme's weight for tf, times `idf`. */
  writeRows(idf = 1): void {
    this.lines.replay((start, end) => this.kernel.run.writeRows(start, end, idf, this.df));
  }

  /** Writes each line as `block term part df postings`. */
  writeByBlock(): void {
    this.lines.replay((start, end) => this.kernel.run.regroup(start, end, this.df));
  }

  /** Gives the postings as the index stores them, in one or more pieces. */
  pack(onPacked: (packed: Span) => void): void {
    this.onPacked = onPacked;
    this.lines.replay(this.kernel.run.pack);
    this.kernel.run.endPacking();
  }

  /** In place of `load`, for lines that hold finished rows of `width` fields. Writes the term before each row. */
  unpackRows(values: Values, width: number): void {
    for (let lines = values.nextLines(); lines; lines = values.nextLines()) {
      this.lines.clear();
      const start = this.lines.add(lines);
      this.kernel.run.unpackRows(start, start + lines.length, width);
    }
  }

  /** Passes on all that is written so far. */
  readonly flush = (): void => void this.kernel.run.flush();
}
