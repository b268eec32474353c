// Builds dist/: the command, the worker, and one self-contained executable for each mapper and reducer.
import { readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaNode } from 'execa';
import { bundle, bundleExecutable, bundleProgram, lexiconName, lexiconsBeside } from './bundle.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));
const dist = join(root, 'dist');

function programsIn(kind: 'mapper' | 'reducer'): Promise<void>[] {
  const folder = join(root, `${kind}s`);
  return readdirSync(folder).map((file) =>
    bundleProgram(join(folder, file), join(dist, `${basename(file, '.ts')}-${kind}.cjs`)),
  );
}

async function cachedModule(source: string): Promise<void> {
  const outfile = join(dist, `${basename(source, '.ts')}.cjs`);
  // The ES module of yargs looks for its own folder, which a bundle does not have.
  const alias = { yargs: createRequire(import.meta.url).resolve('yargs/yargs') };
  await bundle({ entryPoints: [join(root, source)], outfile, alias, plugins: [lexiconsBeside] });
  await execaNode(join(root, 'scripts/build/code-cache.ts'), [outfile]);
}

function lexicons(): Promise<void>[] {
  const folder = join(root, 'lib/text/lexicons');
  return readdirSync(folder)
    .filter((file) => !file.endsWith('.d.ts'))
    .map((file) =>
      bundle({ entryPoints: [join(folder, file)], outfile: join(dist, lexiconName(file)), plugins: [], minify: true }),
    );
}

rmSync(dist, { recursive: true, force: true });
await Promise.all([
  ...programsIn('mapper'),
  ...programsIn('reducer'),
  ...lexicons(),
  bundle({ entryPoints: [join(root, 'engine/local/worker.ts')], outfile: join(dist, 'worker.cjs') }),
  bundleExecutable({
    entryPoints: [join(root, 'search/store/writer-program.ts')],
    outfile: join(dist, 'index-writer.cjs'),
  }),
  cachedModule('scripts/command-line.ts'),
  cachedModule('scripts/commands/search.ts'),
]);
// Last, because make takes this file as the sign of a finished build.
await bundleExecutable({ entryPoints: [join(root, 'scripts/millrace.ts')], outfile: join(dist, 'millrace.cjs') });
