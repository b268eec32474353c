// What all decoders of compressed data share: how they are fed, and how they say what is wrong.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { InputError } from '../../lib/errors.ts';

/** Each chunk that it yields is valid until the next is asked for. It throws a DataFault for bad data. */
export type Decoder = (packed: AsyncChunks) => AsyncIterable<Buffer>;

/** Its thrower knows no file. `problem` follows "the gzip data". */
export class DataFault extends InputError {
  constructor(
    readonly problem: string,
    readonly remedy = 'Copy or compress the file again.',
  ) {
    super(`the compressed data ${problem}. ${remedy}`);
  }
}

/** Reads a property, because every bundle has its own copy of the class. */
export function isDataFault(error: unknown): error is DataFault {
  return error instanceof Error && 'problem' in error && 'remedy' in error;
}

export const CUT_SHORT = 'is cut short';

export function cutShort(): DataFault {
  return new DataFault(CUT_SHORT);
}

export function damaged(cause: string): DataFault {
  return new DataFault(`is damaged (${cause})`);
}

/** Zeros may pad the end. Anything else there would be lost without a word. */
export function checkPadding(bytes: Buffer): void {
  if (bytes.some((byte) => byte !== 0)) throw new DataFault('is followed by other data');
}
