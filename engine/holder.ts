// The hidden folder beside an output. One job at a time holds it, and makes the new output there.
import { lstatSync, mkdirSync, readdirSync, readlinkSync, rmdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode } from '../lib/errors.ts';
import { fateOf, ownName, pidOf } from './owner.ts';

const CLAIM = /^owner-(\d+)$/;

export class Holder {
  readonly path: string;

  constructor(target: string) {
    const name = basename(target);
    this.path = join(dirname(target), `.millrace-${Buffer.byteLength(name) > 200 ? crc32(name) : name}`);
  }

  /** Claims are numbered, and making one is atomic, so of two jobs that find the last owner dead only one takes over. */
  claim(): void {
    for (;;) {
      mkdirSync(dirname(this.path), { recursive: true });
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      try {
        // In a shared folder, somebody else could have put a link here, and what it leads to would be cleared.
        const stats = lstatSync(this.path);
        if (!stats.isDirectory() || stats.uid !== process.getuid?.())
          throw new Error(`${this.path} belongs to somebody else`);
        const last = Math.max(-1, ...readdirSync(this.path).map((name) => Number(CLAIM.exec(name)?.[1] ?? -1)));
        if (last >= 0) this.refuseUnlessEnded(join(this.path, `owner-${last}`));
        symlinkSync(ownName(), join(this.path, `owner-${last + 1}`));
        return;
      } catch (error) {
        // Another job came or left meanwhile.
        if (errorCode(error) !== 'EEXIST' && errorCode(error) !== 'ENOENT') throw error;
      }
    }
  }

  private refuseUnlessEnded(claim: string): void {
    const owner = readlinkSync(claim);
    const fate = fateOf(owner);
    if (fate === 'running') throw new Error(`another job, process ${pidOf(owner)}, is writing it`);
    if (fate === 'unknown') throw new Error(`a job on another machine may be writing it; if none is, remove ${claim}`);
  }

  /** Removes all that it holds, but for claims and these names. */
  clear(kept: string[] = []): void {
    for (const name of readdirSync(this.path)) {
      if (!CLAIM.test(name) && !kept.includes(name))
        rmSync(join(this.path, name), { recursive: true, force: true, maxRetries: 3 });
    }
  }

  /** The folder goes too, unless something is left in it. */
  release(): void {
    const claims = readdirSync(this.path).filter((name) => CLAIM.test(name));
    for (const name of claims.sort((a, b) => a.length - b.length || (a < b ? -1 : 1))) rmSync(join(this.path, name));
    try {
      rmdirSync(this.path);
    } catch (error) {
      if (errorCode(error) !== 'ENOTEMPTY' && errorCode(error) !== 'ENOENT') throw error;
    }
  }
}
