import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, inflateSync } from 'node:zlib';
import { run, scratch } from './command.ts';

const SCRIPTS = {
  'words.py': `#!/usr/bin/env python3
import sys
for line in sys.stdin.buffer:
    for word in line.split():
        sys.stdout.buffer.write(word + b"\\t1\\n")
`,
  'sum.py': `#!/usr/bin/env python3
import itertools, sys
pairs = (line.rstrip(b"\\n").rsplit(b"\\t", 1) for line in sys.stdin.buffer)
for key, group in itertools.groupby(pairs, lambda pair: pair[0]):
    sys.stdout.buffer.write(b"%s\\t%d\\n" % (key, sum(int(count) for _, count in group)))
`,
  'show.awk': '{ gsub(/\\t/, "<TAB>"); print "[" $0 "]" }\n',
};

/** A folder with the scripts and these files. Those whose names end in .sh may be run. */
export function jobFolder(files = {}) {
  const folder = scratch({ ...SCRIPTS, ...files });
  for (const name of Object.keys(files).filter((name) => name.endsWith('.sh'))) chmodSync(join(folder, name), 0o755);
  return folder;
}

const UNPACKERS = {
  gz: gunzipSync,
  deflate: inflateSync,
  bz2: (input) => run('bzip2', ['-dc'], { input }).bytes,
};

/** Each file's bytes, unpacked, as Latin-1. Hadoop's local file system adds hidden checksum files. */
export function filesIn(folder) {
  const names = readdirSync(folder).filter((name) => !name.endsWith('.crc'));
  return Object.fromEntries(
    names.sort().map((name) => {
      const unpack = UNPACKERS[name.split('.').at(-1)] ?? ((bytes) => bytes);
      return [name, unpack(readFileSync(join(folder, name))).toString('latin1')];
    }),
  );
}

/** The lines of counters in a group, as Hadoop and Millrace both print them. */
export function countersIn(stderr, group) {
  // In local mode, Hadoop prints each task's counters before the job's.
  const last = [...stderr.matchAll(new RegExp(`^\\t${group}\\n((?:\\t\\t.*\\n)*)`, 'gm'))].at(-1);
  return last?.[1].trim().split('\n\t\t') ?? [];
}
