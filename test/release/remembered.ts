// The release is half of the work and never changes, so its results are kept until a case or an input may have changed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { ROOT } from '../support/command.ts';
import { SEED } from '../support/random.ts';
import { BOOK } from './inputs.ts';
import { RELEASE } from './release.ts';

function digestOf(parts) {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}

const sources = ['test/release', 'test/release/user', 'test/support', BOOK].flatMap((folder) =>
  readdirSync(resolve(ROOT, folder), { withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.name !== 'corrections.ts')
    .map(({ name }) => readFileSync(resolve(ROOT, folder, name))),
);

const RESULTS = join(RELEASE, 'results');
const FOLDER = join(RESULTS, digestOf([String(SEED), ...sources]));
// Several test files come here at once, so none may remove the folder that they share.
mkdirSync(FOLDER, { recursive: true });
for (const name of readdirSync(RESULTS).filter((name) => join(RESULTS, name) !== FOLDER))
  rmSync(join(RESULTS, name), { recursive: true, force: true });

export async function remembered(key, compute) {
  const path = join(FOLDER, digestOf([key]));
  if (existsSync(path)) return deserialize(readFileSync(path));
  const result = await compute();
  writeFileSync(`${path}.part`, serialize(result));
  renameSync(`${path}.part`, path);
  return result;
}
