// What the kernels that turn postings into scores have in common.
import type { KernelCode } from '../../lib/kernels/code.ts';
import { type Imports, Kernel } from '../../lib/kernels/kernel.ts';
import { NUMBER_REGION, numberImport, outputImport, outputRegion } from '../../lib/kernels/parts.ts';
import type { RecordWriter } from '../../lib/records/writer.ts';
import { badPostings, LONGEST_POSTINGS_LINE_BYTES } from './format.ts';
import { HeldLines, heldRegion } from './held-lines.ts';
import type { Scheme } from './weights.ts';

const TABLED_TF_COUNT = 256;
const TABLED_DF_COUNT = 4096;

export interface Weighing {
  scheme: Scheme;
  documentCount: number;
  details?: boolean;
}

export function startWeighing<Name extends string, Region extends string>(
  code: KernelCode,
  out: RecordWriter,
  heldBytes: number,
  { scheme, documentCount, details = false }: Weighing,
  regions: Record<Region, number>,
  imports: Imports,
): { kernel: Kernel<Name | 'flush', Region | 'held'>; lines: HeldLines } {
  const tabledTfCount = scheme.needsLength ? 0 : TABLED_TF_COUNT;
  const common = {
    tfWeights: 8 * TABLED_TF_COUNT,
    idfs: 8 * TABLED_DF_COUNT,
    ...NUMBER_REGION,
    ...outputRegion(2 * LONGEST_POSTINGS_LINE_BYTES),
    ...heldRegion(heldBytes),
  };
  const kernel: Kernel<Name | 'flush', Region | keyof typeof common> = new Kernel(
    code,
    { ...common, ...regions },
    {
      tabledTfCount,
      tfWeightOf: scheme.tf,
      tabledDfCount: TABLED_DF_COUNT,
      idfOf: (df) => scheme.idf(documentCount, df),
      hasDetails: Number(details),
      longestLine: LONGEST_POSTINGS_LINE_BYTES,
      refuse(fault, at) {
        throw badPostings(fault, kernel.memory.bytes, kernel.at.held, at);
      },
      ...numberImport(() => kernel),
      ...outputImport(
        () => kernel,
        (lines, lineCount) => out.verbatim(lines, lineCount),
      ),
      ...imports,
    },
  );
  for (let tf = 0; tf < tabledTfCount; tf++)
    kernel.memory.view.setFloat64(kernel.at.tfWeights + 8 * tf, scheme.tf(tf, 0), true);
  return { kernel, lines: new HeldLines(kernel, heldBytes) };
}
