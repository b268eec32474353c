// Lines in bulk, for kernels: whole lines at a time, with one call for many.
import type { Chunks } from '../bytes/files.ts';
import { LF, Span } from '../bytes/span.ts';
import { InputError } from '../errors.ts';
import { kernelCode } from '../kernels/code.ts';
import { Kernel } from '../kernels/kernel.ts';
import { formatSize, KIB, MIB } from '../units.ts';

/** Only a batch of one line is longer. */
export const BATCH_BYTES = 128 * KIB;

/** A kernel may hold three copies of a line, and has 2 GiB of addresses. */
export const LONGEST_LINE_BYTES = 512 * MIB;

export function lineTooLong(): InputError {
  return new InputError(
    `a line is longer than ${formatSize(LONGEST_LINE_BYTES)}. Check that the input is text, with LF at the ends of its lines.`,
  );
}

/** Cuts chunks into batches of whole lines, each with its LF. A batch is valid until the next. */
export class LineBatcher {
  private readonly unfinished = new Span();

  *batchesOf(chunk: Buffer): Generator<Buffer> {
    const { unfinished } = this;
    for (let start = 0; start < chunk.length; ) {
      const part = chunk.subarray(start, start + BATCH_BYTES);
      const length = 1 + (unfinished.end > 0 ? part.indexOf(LF) : part.lastIndexOf(LF));
      const taken = length > 0 ? part.subarray(0, length) : part;
      start += taken.length;
      if (length > 0 && unfinished.end === 0) {
        yield taken;
        continue;
      }
      if (unfinished.end + taken.length > LONGEST_LINE_BYTES + 1) throw lineTooLong();
      unfinished.appendChunk(taken);
      if (length === 0) continue;
      yield unfinished.content();
      unfinished.clear();
    }
  }

  /** The last line, if it lacks an LF. */
  rest(): Iterable<Buffer> {
    return this.unfinished.end > 0 ? this.batchesOf(Buffer.of(LF)) : [];
  }
}

export function* lineBatches(chunks: Chunks): Generator<Buffer> {
  const batcher = new LineBatcher();
  for (const chunk of chunks) yield* batcher.batchesOf(chunk);
  yield* batcher.rest();
}

export type LinesKernel = Kernel<'countLineEnds' | 'indexLines' | 'isInOrder', 'text' | 'index'>;

export function linesKernel(longestBatchBytes = BATCH_BYTES): LinesKernel {
  return new Kernel(kernelCode('lines'), { text: longestBatchBytes, index: 12 * BATCH_BYTES });
}

let counter: LinesKernel | undefined;

export function countLineEnds(chunk: Buffer): number {
  counter ??= linesKernel();
  let count = 0;
  for (let start = 0; start < chunk.length; start += BATCH_BYTES) {
    const part = chunk.subarray(start, start + BATCH_BYTES);
    counter.load('text', part);
    count += counter.run.countLineEnds(part.length);
  }
  return count;
}
