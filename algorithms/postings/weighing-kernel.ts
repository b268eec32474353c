// What the kernels that turn postings into scores have in common.
import type { KernelCode } from '../../lib/kernels/code.ts';
import { type Imports, Kernel } from '../../lib/kernels/kernel.ts';
import { NUMBER_REGION, numberImport, outputImport, outputRegion } from '../../lib/kernels/parts.ts';
import { spoolBytes } from '../../lib/records/spool.ts';
import type { Task } from '../../lib/task/program.ts';
import { badPostings, LONGEST_POSTINGS_LINE_BYTES } from './format.ts';
import { HeldLines, heldRegion } from './held-lines.ts';
import type { Scheme } from './weights.ts';

const TABLED_TF_COUNT = 256;

export interface Weighing {
  scheme: Pick<Scheme, 'tf' | 'needsLength'>;
  details?: boolean;
}

export function startWeighing<Name extends string, Region extends string>(
  code: KernelCode,
  { out, memoryBytes }: Pick<Task, 'out' | 'memoryBytes'>,
  { scheme, details = false }: Weighing,
  regions: Record<Region, number>,
  imports: Imports,
): { kernel: Kernel<Name | 'flush', Region>; lines: HeldLines } {
  const tabledTfCount = scheme.needsLength ? 0 : TABLED_TF_COUNT;
  const common = {
    tfWeights: 8 * TABLED_TF_COUNT,
    ...NUMBER_REGION,
    ...outputRegion(2 * LONGEST_POSTINGS_LINE_BYTES),
    ...heldRegion(spoolBytes(memoryBytes)),
  };
  const kernel: Kernel<Name | 'flush', Region | keyof typeof common> = new Kernel(
    code,
    { ...common, ...regions },
    {
      tabledTfCount,
      tfWeightOf: scheme.tf,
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
  return { kernel, lines: new HeldLines(kernel, spoolBytes(memoryBytes)) };
}
