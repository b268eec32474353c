// Run as a process of its own, because it changes V8's flags. Usage: code-cache.ts BUNDLE...
import { writeFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { cachePathOf, compile } from '../../lib/cached-module.ts';

for (const path of process.argv.slice(2)) {
  // Compile every function now. The cache records the flags, so they are put back before it is made.
  setFlagsFromString('--no-lazy');
  const script = compile(path);
  setFlagsFromString('--lazy');
  writeFileSync(cachePathOf(path), script.createCachedData());
}
