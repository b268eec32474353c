// This file loads next to nothing, so that the command can start workers before it reads its arguments.
import type { ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import { MIB } from '../../lib/units.ts';

/** Makes glibc return large buffers to the system when they are freed, and back them with huge pages. */
const ALLOCATOR_TUNING = `glibc.malloc.mmap_threshold=${MIB}:glibc.malloc.hugetlb=1`;

/** Up to this, a job is done before the workers would have made up for their start. */
export const LARGEST_INLINE_BYTES = 4 * MIB;

export type Subprocess = ChildProcessByStdio<Writable, null, Readable>;

/** The worker ends by itself when this process does, unless it has been given a task. */
export function spawnWorker(path: string, getsResultFile: boolean): Subprocess {
  const subprocess = process.getBuiltinModule('node:child_process').spawn(process.execPath, [path], {
    stdio: ['pipe', 'ignore', 'pipe', getsResultFile ? 1 : 'ignore'],
    // In a process group of its own, so that the commands that it starts can be ended with it.
    detached: true,
    env: { ...process.env, GLIBC_TUNABLES: [ALLOCATOR_TUNING, process.env.GLIBC_TUNABLES].filter(Boolean).join(':') },
  }) as Subprocess;
  // A worker that has died is noticed by its ending.
  for (const emitter of [subprocess, subprocess.stdin]) emitter?.on('error', () => {});
  return subprocess;
}

/** Takes a worker that is still running out of the list. */
export function takeLive(workers: Subprocess[]): Subprocess | undefined {
  const index = workers.findIndex(
    ({ pid, exitCode, signalCode }) => pid !== undefined && (exitCode ?? signalCode) === null,
  );
  return index < 0 ? undefined : workers.splice(index, 1)[0];
}
