// Each file of formats/readers/ is a bundle of its own, so that no task carries a format that it does not read.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../lib/errors.ts';

/** Names their folder, for a program that does not lie in it. */
export const READER_FOLDER = 'millrace_reader_folder';

export function readerFileName(name: string): string {
  return `reader-${name}.cjs`;
}

/** Returns the reader's default export. `path` is the file that needs it. */
export function loadReader<Export>(name: string, path: string): Export {
  const own = import.meta.url.replace(/^file:\/\//, '');
  const bundle = resolve(process.env[READER_FOLDER] || dirname(realpathSync(own)), readerFileName(name));
  if (!existsSync(bundle)) {
    throw new InputError(
      `${path} is read by ${readerFileName(name)}. Copy that file from Millrace's dist folder to beside this program.`,
    );
  }
  return createRequire(bundle)(bundle).default;
}
