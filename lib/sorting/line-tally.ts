import type { Chunks, Sink } from '../bytes/files.ts';
import { LF } from '../bytes/span.ts';
import { kernelCode } from '../kernels/code.ts';
import { Kernel } from '../kernels/kernel.ts';
import { BYTES_PER_NAME, nameRegions, SORTING_BYTES_PER_ITEM, sortingRegions } from '../kernels/parts.ts';
import { BATCH_BYTES, LineBatcher } from '../records/line-batches.ts';
import { MIB } from '../units.ts';

/** Each different line once, sorted. `countOf` tells how often one came, by its place among them. */
export type OnTally = (sortedLines: Chunks, countOf: (place: number) => number) => void;

const LARGEST_TALLY_BYTES = 64 * MIB;
const BYTES_PER_LINE = BYTES_PER_NAME + SORTING_BYTES_PER_ITEM;
/** A count has 31 bits, and a line at least one byte. */
const MOST_ADDED_BYTES = 2 ** 30;

type Name = 'addLines' | 'sort' | 'gather' | 'countOf' | 'nameCount' | 'heapBytes' | 'clearNames';

/** A sort in memory that counts equal lines instead of storing them. It hands them over whenever it is full. */
export class LineTally {
  private readonly capacity: number;
  private readonly batcher = new LineBatcher();
  private longestBatch = BATCH_BYTES;
  private kernel: Kernel<Name, 'lines'>;
  private addedBytes = 0;

  constructor(
    memoryBytes: number,
    private readonly onTally: OnTally,
  ) {
    this.capacity = Math.floor(Math.min(memoryBytes, LARGEST_TALLY_BYTES));
    this.kernel = this.startKernel();
  }

  /** The last line must have its LF. */
  readonly write: Sink = (chunk) => {
    for (const batch of this.batcher.batchesOf(chunk)) this.add(batch);
  };

  /** Call it after the last line, too. */
  flush(): void {
    const { run } = this.kernel;
    if (run.nameCount() === 0) return;
    run.sort();
    this.onTally(this.sortedLines(), run.countOf);
    run.clearNames();
    this.addedBytes = 0;
  }

  private add(batch: Buffer): void {
    if (batch.length > this.longestBatch) {
      this.flush();
      this.longestBatch = Math.min(2 * batch.length, batch.length + 16 * MIB);
      this.kernel = this.startKernel();
    }
    const { run, at, memory } = this.kernel;
    const start = at.lines + 1;
    memory.bytes[at.lines] = LF;
    memory.bytes.set(batch, start);
    run.addLines(start, start + batch.length);
    this.addedBytes += batch.length;
    const heldBytes = BYTES_PER_LINE * run.nameCount() + run.heapBytes();
    if (heldBytes > this.capacity || this.addedBytes > MOST_ADDED_BYTES) this.flush();
  }

  private *sortedLines(): Generator<Buffer> {
    const { run, at } = this.kernel;
    for (;;) {
      const end = run.gather(at.lines, at.lines + BATCH_BYTES);
      if (end === at.lines) return;
      yield this.kernel.read('lines', end);
    }
  }

  /** The last batch may go beyond the capacity. */
  private startKernel(): Kernel<Name, 'lines'> {
    const { capacity, longestBatch } = this;
    const mostLines = Math.ceil(capacity / BYTES_PER_LINE) + BATCH_BYTES;
    return new Kernel(kernelCode('tally'), {
      lines: BATCH_BYTES + longestBatch,
      ...nameRegions(mostLines, capacity + longestBatch + BATCH_BYTES),
      ...sortingRegions(mostLines),
    });
  }
}
