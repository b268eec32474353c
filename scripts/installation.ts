import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadCached } from './cached-module.ts';

/** The folder that holds the command, the worker and the bundles. npm starts the command through a link. */
export const PROGRAM_FOLDER = dirname(realpathSync(process.argv[1]));

export function loadCommandLine(): typeof import('./command-line.ts') {
  return loadCached(join(PROGRAM_FOLDER, 'command-line.cjs'));
}

export function loadStreaming(): typeof import('./commands/streaming.ts') {
  return loadCached(join(PROGRAM_FOLDER, 'streaming.cjs'));
}

export function loadSearch(): typeof import('./commands/search.ts') {
  return loadCached(join(PROGRAM_FOLDER, 'search.cjs'));
}
