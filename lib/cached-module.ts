// Compiling the command and a job's programs takes longer than Node's own start, so the build saves V8's compiled code.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/**
 * V8 accepts the cache of any Node with the same V8, and crashes if that Node was built differently. So the name
 * identifies the very executable, and any other Node finds no cache.
 */
export function cachePathOf(path: string): string {
  const { version, platform, arch, execPath } = process;
  return `${path}.${version}-${platform}-${arch}-${statSync(execPath, { throwIfNoEntry: false })?.size}.cache`;
}

export function compile(path: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(path, 'utf8').replace(/^#!/, '//')}\n})`;
  return new Script(source, { filename: path, cachedData });
}

const loaded = new Map<string, unknown>();

export function loadCached<Exports>(path: string): Exports {
  if (loaded.has(path)) return loaded.get(path) as Exports;
  const cachePath = cachePathOf(path);
  const cache = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const module = { exports: {} };
  compile(path, cache).runInThisContext()(module, module.exports, createRequire(path), path, dirname(path));
  loaded.set(path, module.exports);
  return module.exports as Exports;
}
