import { setFlagsFromString } from 'node:v8';
import { compileKernelsFully } from '../../lib/kernels/kernel.ts';

/** For a worker. With every core busy, compiling is not free: less inlining saves more there than it loses later. */
export function tuneCompilers(): void {
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  compileKernelsFully();
  for (const flag of process.env.FL?.split(',') ?? []) setFlagsFromString(flag);
}
