import type { Chunks, Sink } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { LineSplitter } from '../../lib/records/lines.ts';
import { gather } from './frame-output.ts';
import { appendFrame } from './frames.ts';
import { fieldsEnd, type Partitioner, partitionerFor, type ShufflePlan } from './partition.ts';
import { type Combiner, SortBuffer } from './sort-buffer.ts';

export type LineCombiner = (sortedLines: Chunks, output: Sink) => void;

/** Feeds a sort buffer with a mapper's tab-separated lines. */
export class LineSorter {
  readonly buffer: SortBuffer;
  private readonly lines = new LineSplitter();
  private readonly partitionOf: Partitioner;

  constructor(
    private readonly plan: ShufflePlan,
    memoryBytes: number,
    pathPrefix: string,
    combiner?: LineCombiner,
  ) {
    this.partitionOf = partitionerFor(plan);
    this.buffer = new SortBuffer(plan.partitionCount, memoryBytes, pathPrefix, combiner && this.framing(combiner));
  }

  readonly write: Sink = (chunk) => {
    this.lines.push(chunk);
    this.takeLines();
  };

  close(): void {
    this.lines.finish();
    this.takeLines();
    this.buffer.spill();
  }

  private takeLines(): void {
    const { lines, buffer } = this;
    const { line } = lines;
    const { keyFields } = this.plan;
    while (lines.next()) {
      const keyEnd = fieldsEnd(line, keyFields);
      buffer.add(line, keyEnd, this.partitionOf(line, keyEnd));
    }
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
      combiner(gather(sorted, 'lines'), (chunk) => {
        combined.push(chunk);
        takeLines();
      });
      combined.finish();
      takeLines();
    };
  }
}
