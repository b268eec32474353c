// The `wholeKeys` steps of the simplest reducers.
import type { Span } from '../bytes/span.ts';
import { kernelCode } from '../kernels/code.ts';
import { Kernel } from '../kernels/kernel.ts';
import { BATCH_BYTES, countLineEnds } from './line-batches.ts';
import type { RecordWriter } from './writer.ts';

let kernel: Kernel<'sum' | 'firstRecords', 'lines' | 'written'> | undefined;

function step(name: 'sum' | 'firstRecords', out: RecordWriter, limit = 0): (lines: Span) => boolean {
  return (lines) => {
    kernel ??= new Kernel(kernelCode('whole-keys'), { lines: BATCH_BYTES, written: BATCH_BYTES });
    const end = kernel.run[name](kernel.load('lines', lines.content()), limit);
    if (end === 0) return false;
    const written = kernel.read('written', end);
    out.verbatim(written, countLineEnds(written));
    return true;
  };
}

/** Takes keys whose numbers are all small and whole. */
export const writeSums = (out: RecordWriter) => step('sum', out);

export const writeFirstRecords = (out: RecordWriter, limit: number) => step('firstRecords', out, limit);
