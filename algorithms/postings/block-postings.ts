import type { Span } from '../../lib/bytes/span.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import type { Kernel } from '../../lib/kernels/kernel.ts';
import type { Values } from '../../lib/options.ts';
import { spoolBytes } from '../../lib/records/spool.ts';
import type { Task } from '../../lib/task/program.ts';
import { MIB } from '../../lib/units.ts';
import { MOST_DOCUMENTS_IN_BLOCK } from './format.ts';
import type { HeldLines } from './held-lines.ts';
import { corpusSize, type documentWeightOptions } from './scoring.ts';
import { startWeighing } from './weighing-kernel.ts';
import { SCHEMES } from './weights.ts';

const MOST_HEAP_BYTES = 8 * MIB;

export const WEIGHED_LINES =
  'term TAB block TAB part TAB doc TAB score TAB doc TAB score …, or with --top: document TAB rank TAB row';

/** The postings of one block of documents, in term order. From them come the weights that need a whole document. */
export class BlockPostings {
  private readonly kernel: Kernel<
    'addSquares' | 'findBest' | 'writeAll' | 'writeBest' | 'takeRoots' | 'clearNorms' | 'clearBest' | 'flush',
    never
  >;
  private readonly lines: HeldLines;
  private readonly normalizes: boolean;
  private readonly keepsBest: boolean;

  constructor(task: Pick<Task, 'out' | 'memoryBytes'>, options: Values<typeof documentWeightOptions>) {
    const { top = 0, details } = options;
    const scheme = SCHEMES[options.scheme];
    const documentCount = corpusSize(options);
    this.normalizes = options.normalize || scheme.isNormalized === true;
    this.keepsBest = top > 0;
    // Documents that get no heap pass on all of their rows, which only costs time.
    const heapCount = top && Math.floor(Math.min(task.memoryBytes / 8, MOST_HEAP_BYTES) / (8 * top));
    const regions = { norms: 8 * MOST_DOCUMENTS_IN_BLOCK, heaps: 8 * top * heapCount };
    ({ kernel: this.kernel, lines: this.lines } = startWeighing(
      kernelCode('block-postings'),
      task.out,
      spoolBytes(task.memoryBytes),
      { scheme, documentCount, details },
      regions,
      {
        normalizes: Number(this.normalizes),
        limit: heapCount && top,
        heapCount,
      },
    ));
  }

  /** Takes whole lines of `block term part df postings`. */
  add(lines: Span): void {
    this.lines.add(lines);
  }

  /** Writes the block's weights, and empties it. Ties for last place all go on, and top-reducer settles them by term. */
  write(): void {
    const { run } = this.kernel;
    if (this.normalizes) this.lines.replay(run.addSquares);
    run.takeRoots();
    if (this.keepsBest) this.lines.replay(run.findBest);
    this.lines.replay(this.keepsBest ? run.writeBest : run.writeAll);
    run.flush();
    run.clearNorms();
    run.clearBest();
    this.lines.clear();
  }
}
