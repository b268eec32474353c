import { type AsyncChunks, readFile } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { InputError, unreadable } from '../../lib/errors.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';
import { BYTES_PER_NAME, nameRegions, outputImport, outputRegion } from '../../lib/kernels/parts.ts';
import { BATCH_BYTES, LineBatcher, lineBatches } from '../../lib/records/line-batches.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import { GIB } from '../../lib/units.ts';
import type { BlockPostings } from './block-postings.ts';
import { ALL_DFS, countTerms, limitImports } from './df-limits.ts';
import { badPostings, LONGEST_POSTINGS_LINE_BYTES, TOO_LONG } from './format.ts';

/** Where the count is, from 0. */
const [IN_DF_LINE, IN_POSTINGS_LINE] = [1, 3];

type Name =
  | 'addCounts'
  | 'applyLimits'
  | 'takeTermCount'
  | 'writeCounts'
  | 'regroup'
  | 'flush'
  | 'nameCount'
  | 'heapBytes'
  | 'clearNames';

/** Terms and their counts of documents, in memory. */
export class DfTable {
  private readonly kernel: Kernel<Name, 'incoming' | 'output'>;
  private readonly memoryBytes: number;
  private onLines: (lines: Buffer, lineCount: number) => void = () => {};
  private onBlockEnd: () => void = () => {};

  constructor(memoryBytes: number, keeps = ALL_DFS) {
    this.memoryBytes = Math.min(memoryBytes, GIB / 2);
    const regions = {
      blockKey: 64,
      homes: 4 * BATCH_BYTES,
      incoming: LONGEST_POSTINGS_LINE_BYTES,
      ...nameRegions(
        this.memoryBytes / BYTES_PER_NAME + BATCH_BYTES,
        this.memoryBytes + 2 * LONGEST_POSTINGS_LINE_BYTES,
      ),
      ...outputRegion(LONGEST_POSTINGS_LINE_BYTES),
    };
    this.kernel = new Kernel(kernelCode('dfs'), regions, {
      ...limitImports(keeps),
      endBlock: () => this.onBlockEnd(),
      refuse: (fault, at) => {
        throw badPostings(fault, this.kernel.memory.bytes, this.kernel.at.incoming, at);
      },
      ...outputImport(
        () => this.kernel,
        (lines, lineCount) => this.onLines(lines, lineCount),
      ),
    });
  }

  /** Adds up the counts of postings lines, and writes `term TAB count` whenever memory is full, and at the end. */
  async count(postings: AsyncChunks, out: RecordWriter): Promise<void> {
    const { run, at } = this.kernel;
    this.onLines = (lines, lineCount) => out.verbatim(lines, lineCount);
    await this.eachBatch(postings, (end) => {
      run.addCounts(at.incoming, end, IN_POSTINGS_LINE);
      if (!this.isFull) return;
      run.writeCounts();
      run.clearNames();
    });
    run.writeCounts();
  }

  /** Reads a file of `term TAB df`. The terms within and outside the limits are counted if there is a reporter. */
  load(path: string, reporter?: Reporter): void {
    try {
      for (const batch of lineBatches(readFile(path))) {
        this.kernel.run.addCounts(this.kernel.at.incoming, this.take(batch), IN_DF_LINE);
        if (this.isFull)
          throw new InputError(
            'its terms do not fit --memory. Raise that, or use regroup-reducer and document-reducer.',
          );
      }
    } catch (error) {
      throw unreadable(path, error);
    }
    this.kernel.run.applyLimits();
    if (reporter) countTerms(this.kernel.run, reporter);
  }

  /** Gives postings their dfs, and has each block weighed. Terms outside the limits are dropped. */
  async weigh(postings: AsyncChunks, block: BlockPostings): Promise<void> {
    const { run, at, memory } = this.kernel;
    const window = new Span();
    this.onLines = (lines) => block.add(window.point(memory, at.output, at.output + lines.length));
    this.onBlockEnd = () => block.write();
    await this.eachBatch(postings, (end) => run.regroup(at.incoming, end));
    run.flush();
    block.write();
  }

  private get isFull(): boolean {
    return BYTES_PER_NAME * this.kernel.run.nameCount() + this.kernel.run.heapBytes() > this.memoryBytes;
  }

  /** The chunks must end in an LF. */
  private async eachBatch(chunks: AsyncChunks, read: (end: number) => void): Promise<void> {
    const batcher = new LineBatcher();
    for await (const chunk of chunks) for (const batch of batcher.batchesOf(chunk)) read(this.take(batch));
  }

  private take(batch: Buffer): number {
    if (batch.length > LONGEST_POSTINGS_LINE_BYTES) throw badPostings(TOO_LONG, batch, 0, 0);
    return this.kernel.load('incoming', batch);
  }
}
