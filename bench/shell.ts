import { mkdirSync } from 'node:fs';
import { execa } from 'execa';

export const DATA = '.cache/bench';
export const MILLRACE = 'dist/millrace.cjs';
export const PYTHON = '.cache/python/bin/python';

mkdirSync(DATA, { recursive: true });

/** Settings that slow every Node start, or numpy, would flatter one side. */
const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, OPENBLAS_CORETYPE, OPENBLAS_L2_SIZE, ...inherited } = process.env;
export const ENV = { ...inherited, LC_ALL: 'C' };

/** Runs a command of the benchmark's own, and returns its stdout. */
export async function sh(command: string): Promise<string> {
  const { stdout } = await execa('bash', ['-eo', 'pipefail', '-c', command], { env: ENV, extendEnv: false });
  return stdout;
}

/** Installs a Debian package unless its command is there. */
export async function needCommand(command: string, debianPackage = command): Promise<void> {
  await sh(`command -v ${command} || { apt-get update && apt-get install -y ${debianPackage}; }`);
}
