// Compiling the command line's libraries takes longer than Node's own start, so the build saves V8's compiled code.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export function cachePathOf(path: string): string {
  return `${path}.cache`;
}

/** V8 ignores a cache from another version of itself. */
export function compile(path: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`;
  return new Script(source, { filename: path, cachedData });
}

export function loadCached<Exports>(path: string): Exports {
  const cache = existsSync(cachePathOf(path)) ? readFileSync(cachePathOf(path)) : undefined;
  const module = { exports: {} };
  compile(path, cache).runInThisContext()(module, module.exports, createRequire(path), path, dirname(path));
  return module.exports as Exports;
}
