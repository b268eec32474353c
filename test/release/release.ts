// Builds the release from git history, once. Make runs this before the tests, which would else build over each other.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { EXTRA_CERTIFICATES, ROOT, run, shell, succeeded } from '../support/command.ts';

const COMMIT = 'd638b6e9f82419e2f278f1d62bf68c8204c591ea';
const NAME = COMMIT.slice(0, 7);
export const RELEASE = join(ROOT, `.cache/release-${NAME}`);

/** The executables take their Node from PATH, and the release crashes in any but the one that built it. */
export const PATH = `${dirname(process.execPath)}:${process.env.PATH}`;
const BUILDER = `${process.execPath} ${process.version}\n`;
const BUILT_BY = join(RELEASE, 'built-by');

function isWhole() {
  const parts = [BUILT_BY, join(RELEASE, 'dist/millrace.cjs'), join(RELEASE, 'node_modules/.package-lock.json')];
  return parts.every((path) => existsSync(path)) && readFileSync(BUILT_BY, 'utf8') === BUILDER;
}

function build() {
  if (run('git', ['cat-file', '-e', `${COMMIT}^{commit}`], { cwd: ROOT }).code !== 0) {
    throw new Error(`Release ${NAME} is not in this clone's history. If it is shallow, run: git fetch --unshallow`);
  }
  rmSync(RELEASE, { recursive: true, force: true });
  mkdirSync(RELEASE, { recursive: true });
  const script = `git -C "$ROOT" archive ${COMMIT} | tar -x && npm ci --include=dev --ignore-scripts && npm run build`;
  succeeded(shell(script, { cwd: RELEASE, env: { ROOT, PATH, NODE_EXTRA_CA_CERTS: EXTRA_CERTIFICATES } }));
  // Last, so that an interrupted build is not taken for a whole one.
  writeFileSync(BUILT_BY, BUILDER);
}

if (!isWhole()) build();
