import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A compiled file of kernels/, in base64. */
export interface KernelCode {
  plain: string;
  /** For a memory that reserves no more address space than its size. */
  compact: string;
  /** Asserts the bounds of every load and store. Bundles leave it out. */
  checked?: string;
}

export function kernelPath(name: string, variant: keyof KernelCode): string {
  return fileURLToPath(new URL(`../../.cache/kernels/${name}.${variant}.wasm`, import.meta.url));
}

const known = /* @__PURE__ */ new Map<string, KernelCode>();

/** The build replaces each call by its result, without `checked`. So only tests and chores come here. */
export function kernelCode(name: string): KernelCode {
  const read = (variant: keyof KernelCode) => readFileSync(kernelPath(name, variant), 'base64');
  const code = known.get(name) ?? { plain: read('plain'), compact: read('compact'), checked: read('checked') };
  known.set(name, code);
  return code;
}
