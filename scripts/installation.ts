import { realpathSync } from 'node:fs';
import { dirname } from 'node:path';

/** The folder that holds the command, the worker and the bundles. npm starts the command through a link. */
export const PROGRAM_FOLDER = dirname(realpathSync(process.argv[1]));
