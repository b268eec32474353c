import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadCached } from '../lib/cached-module.ts';

/** The folder that holds the command, the worker and the bundles. npm starts the command through a link. */
export const PROGRAM_FOLDER = dirname(realpathSync(process.argv[1]));

/** Loads a part of the command that is a bundle of its own, so that the other parts need not wait for it. */
export function loadPart<Exports>(name: string): Exports {
  return loadCached(join(PROGRAM_FOLDER, `${name}.cjs`));
}
