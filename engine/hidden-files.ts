// Which files of a folder, a pattern or an archive are passed over for their names, and the note that says so.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { plural } from '../lib/units.ts';

/** What Hadoop, Spark, macOS and our own jobs leave beside data. None of it is anybody's input. */
const MARKER =
  /^(_(SUCCESS|temporary|logs|(common_|spark_)?metadata|delta_log|partition\.lst|(started|committed)_.*)|\..+\.crc|\.(hive|spark)-staging.*|\.(.*\.)?millrace(-.*)?|__MACOSX|\.DS_Store|\._.*)$/s;

/** A folder such as .git can be larger than the input, so counting stops here. */
const MOST_COUNTED = 10_000;

export function isHidden(name: string): boolean {
  return name.startsWith('.') || name.startsWith('_');
}

export function isMarker(name: string): boolean {
  return isHidden(name) && MARKER.test(name);
}

export class HiddenFiles {
  private count = 0;
  private example = '';

  /** `areRead` is --hidden. */
  constructor(readonly areRead = false) {}

  /** Whether a file with these names on the way to it is left out. */
  excludes(names: string[]): boolean {
    return names.some(this.areRead ? isMarker : isHidden);
  }

  /** Counts a file that `excludes` has left out. */
  add(path: string, names: string[]): void {
    if (names.some(isMarker)) return;
    if (this.count++ === 0 || path < this.example) this.example = path;
  }

  /** The same for a file or a folder on this machine. */
  addLocal(path: string, names: string[]): void {
    if (this.count >= MOST_COUNTED || names.some(isMarker)) return;
    try {
      for (const entry of readdirSync(path, { withFileTypes: true })) {
        const inner = join(path, entry.name);
        if (entry.isDirectory()) this.addLocal(inner, [entry.name]);
        else this.add(inner, [entry.name]);
      }
    } catch {
      this.add(path, names);
    }
  }

  get note(): string | undefined {
    const { count, example } = this;
    if (count === 0) return undefined;
    const amount = `${count >= MOST_COUNTED ? 'at least ' : ''}${plural(count, 'file')}`;
    return count === 1
      ? `passed over ${amount} for a leading . or _ (${example}); --hidden reads it`
      : `passed over ${amount} for a leading . or _ (such as ${example}); --hidden reads them`;
  }
}
