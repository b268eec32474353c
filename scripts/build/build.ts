// Builds dist/: the command, the worker, and one self-contained executable for each mapper and reducer.
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle, bundleProgram } from './bundle.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = join(root, 'dist');

function programsIn(kind: 'mapper' | 'reducer'): Promise<void>[] {
  const folder = join(root, `${kind}s`);
  return readdirSync(folder).map((file) =>
    bundleProgram(join(folder, file), join(dist, `${basename(file, '.ts')}-${kind}.cjs`)),
  );
}

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  ...programsIn('mapper'),
  ...programsIn('reducer'),
  bundle({ entryPoints: [join(root, 'engine/local/worker.ts')], outfile: join(dist, 'worker.cjs') }),
]);
// Last, because make takes this file as the sign of a finished build.
await bundle({
  entryPoints: [join(root, 'scripts/millrace.ts')],
  outfile: join(dist, 'millrace.cjs'),
  // The ES module of yargs looks for its own folder, which a bundle does not have.
  alias: { yargs: createRequire(import.meta.url).resolve('yargs/yargs') },
});
