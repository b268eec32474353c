// What is published by a rename or named in a record must be on the disk first, or a power cut leaves it empty.
import { closeSync, fdatasync, fsyncSync, mkdirSync, openSync, readdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '../errors.ts';
import { MIB } from '../units.ts';

/** Some file systems cannot flush a folder, and a folder may be one that we can write to but not read. */
const CANNOT_FLUSH = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF', 'EACCES', 'EPERM'];

const LOOK_MS = 50;
const LEAST_GROWTH_BYTES = 8 * MIB;

/** Waits until a file's content, or a folder's list of names, is on the disk. */
export function flush(path: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    fsyncSync(descriptor);
  } catch (error) {
    if (!CANNOT_FLUSH.includes(errorCode(error) ?? '')) throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function flushTree(folder: string): void {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) flushTree(join(folder, entry.name));
    else if (entry.isFile()) flush(join(folder, entry.name));
  }
  flush(folder);
}

/** Starts the disk on a folder's large files while `work` still writes them, so that a later flush has little left to do. */
export async function flushDuring<Result>(folder: string, work: Promise<Result>): Promise<Result> {
  const ended = Promise.allSettled([work]);
  const pause = () => new Promise((resolve) => setTimeout(resolve, LOOK_MS).unref());
  const flushedBytes = new Map<string, number>();
  while (!(await Promise.race([ended, pause()]))) {
    try {
      for (const path of readdirSync(folder).map((name) => join(folder, name))) {
        const { size } = statSync(path);
        if (size - (flushedBytes.get(path) ?? 0) < LEAST_GROWTH_BYTES) continue;
        flushedBytes.set(path, size);
        const descriptor = openSync(path, 'r');
        const error = await new Promise((resolve) => fdatasync(descriptor, resolve));
        closeSync(descriptor);
        if (error) throw error;
      }
    } catch (error) {
      // Files may go meanwhile. But the system reports a failed write only once, so the later flush would miss it.
      if (!['ENOENT', ...CANNOT_FLUSH].includes(errorCode(error) ?? '')) throw error;
    }
  }
  return work;
}

/** After a power cut, `path` has either its old content or all of the draft's. */
export function publishFile(draft: string, path: string): void {
  flush(draft);
  renameSync(draft, path);
  flush(dirname(path));
}

/** Makes a folder, given by its full path, and any that are missing above it. */
export function makeLastingFolder(path: string): void {
  const first = mkdirSync(path, { recursive: true });
  for (let made = path; first && made.length >= first.length; made = dirname(made)) flush(dirname(made));
}
