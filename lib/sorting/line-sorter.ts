import type { Chunks, Sink } from '../bytes/files.ts';
import { Span } from '../bytes/span.ts';
import { fieldsEnd } from '../records/fields.ts';
import { LineBatcher } from '../records/line-batches.ts';
import { LineSplitter } from '../records/lines.ts';
import { appendFrame } from './frames.ts';
import { type Combiner, SortBuffer, type Spilling } from './sort-buffer.ts';

/** A shuffle with every choice made. It is plain data, so that it can be sent to a task. */
export interface ShufflePlan extends Spilling {
  keyFields: number | 'line';
  /** Partition by only this many leading fields. */
  partitionFields?: number;
}

export type LineCombiner = (sortedLines: Chunks, output: Sink) => void;

/** Feeds a sort buffer with tab-separated lines. */
export class LineSorter {
  readonly buffer: SortBuffer;
  private readonly lines = new LineBatcher();

  constructor(
    private readonly plan: ShufflePlan,
    memoryBytes: number,
    path: string,
    combiner?: LineCombiner,
  ) {
    this.buffer = new SortBuffer(plan, memoryBytes, path, combiner && this.framing(combiner));
  }

  readonly write: Sink = (chunk) => this.take(this.lines.batchesOf(chunk));

  close(): void {
    this.take(this.lines.rest());
    this.buffer.spill();
  }

  private take(batches: Chunks): void {
    const { keyFields, partitionFields = 0 } = this.plan;
    for (const batch of batches) this.buffer.addLines(batch, keyFields === 'line' ? 0 : keyFields, partitionFields);
  }

  private framing(combiner: LineCombiner): Combiner {
    return (sorted, writeFrames) => {
      const combined = new LineSplitter();
      const frames = new Span();
      const takeLines = () => {
        while (combined.next()) appendFrame(frames, combined.line, fieldsEnd(combined.line, this.plan.keyFields));
        writeFrames(frames.content());
        frames.clear();
      };
      combiner(sorted.read('lines'), (chunk) => {
        combined.push(chunk);
        takeLines();
      });
      combined.finish();
      takeLines();
    };
  }
}
