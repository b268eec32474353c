import { Span } from '../bytes/span.ts';
import { kernelCode } from '../kernels/code.ts';
import { Kernel } from '../kernels/kernel.ts';
import { NUMBER_REGION, numberImport } from '../kernels/parts.ts';

export const LONGEST_COUNT_BYTES = 10;

/** Writes a number in 0 … 2^31 − 1 and returns where it ends. */
export function writeWholeNumber(value: number, bytes: Buffer, at: number): number {
  if (value < 10) {
    bytes[at] = 0x30 + value;
    return at + 1;
  }
  let end = at + 2;
  for (let rest = value; rest >= 100; rest = (rest / 10) | 0) end++;
  for (let index = end - 1, rest = value; index >= at; index--, rest = (rest / 10) | 0) {
    bytes[index] = 0x30 + (rest % 10);
  }
  return end;
}

type Form = 'writeRecurring' | 'writeFallingKey';

let kernel: Kernel<Form, 'text' | 'numberTexts'> | undefined;

function written(form: Form, value: number): Span {
  kernel ??= new Kernel(
    kernelCode('numbers'),
    { text: 32, ...NUMBER_REGION },
    numberImport(() => kernel as Kernel<Form, never>),
  );
  return text.point(kernel.memory, kernel.at.text, kernel.run[form](kernel.at.text, value));
}

const text = /* @__PURE__ */ new Span();

/** The shortest text that reads back as the same double. It is valid until another number is written. */
export function shortestText(value: number): Span {
  return written('writeRecurring', value);
}

/** Text whose byte order is the falling order of finite numbers. It is valid until another number is written. */
export function fallingKey(value: number): Span {
  return written('writeFallingKey', value);
}

/** Text whose byte order is the order of whole numbers: a letter gives the count of digits, so `a9` < `b10`. */
export function risingKey(wholeNumber: number): string {
  const digits = String(wholeNumber);
  return String.fromCharCode(0x60 + digits.length) + digits;
}
