// Packs the last commit away from this checkout.
import { join } from 'node:path';
import { EXTRA_CERTIFICATES, ROOT, scratch, shell, succeeded } from '../support/command.ts';

/** The stdout of a script that must succeed, and may use npm and the commands installed in `cwd`. */
export function sh(script, cwd, path = process.env.PATH) {
  const env = { ROOT, NODE_EXTRA_CA_CERTS: EXTRA_CERTIFICATES, PATH: `${cwd}/node_modules/.bin:${path}` };
  return succeeded(shell(script, { cwd, env })).stdout;
}

/** Returns the tarball's path. It is built by the first Node in `path`. */
export function packLastCommit(path) {
  const clone = scratch();
  const printed = sh(
    'git clone -q "$ROOT" . && npm ci --include=dev --ignore-scripts >&2 && npm pack --silent',
    clone,
    path,
  );
  return join(clone, printed.trim().split('\n').at(-1));
}
