// The files that one archive would leave in a folder.
import { posix } from 'node:path';
import type { Allowance, Member } from '../../formats/input/archive.ts';
import { type HiddenFiles, isMarker } from '../hidden-files.ts';

export interface UnpackedFile {
  /** Its path inside the archive. */
  name: string;
  /** The name of the file that holds its bytes. */
  stored: string;
  size: number;
}

export interface Listener {
  hidden: HiddenFiles;
  warn(message: string): void;
}

const MOST_LINKS_IN_CHAIN = 8;

/** As tar and unzip do, this drops what would lead out of the folder. */
function namesIn(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.' && name !== '..');
}

export class Listing {
  private readonly files = new Map<string, UnpackedFile>();
  /** From a symbolic link to its target. */
  private readonly links = new Map<string, string>();
  /** The folder that holds all members so far. Empty if there is none, and undefined before the first. */
  top: string | undefined;

  constructor(
    private readonly path: string,
    private readonly allowance: Allowance,
    private readonly listener: Listener,
  ) {}

  /** `save` is called for a file that is to be read. */
  async add(member: Member, save: (name: string, member: Member & { kind: 'file' }) => Promise<UnpackedFile>) {
    const { files, links, listener } = this;
    const names = namesIn(member.name);
    if (names.some(isMarker)) return;
    const name = names.join('/') || 'unnamed';
    const top = names.length > 1 ? names[0] : '';
    this.top = (this.top ?? top) === top ? top : '';
    if (this.isLeftOut(name)) return;
    const linked = member.kind === 'hard link' ? namesIn(member.target).join('/') : undefined;
    // Given a file twice, tar writes the second as a link to the first.
    if (linked === name && files.has(name)) return;
    if (files.delete(name) || links.delete(name))
      listener.warn(`${this.path} holds ${name} more than once, and only the last was read`);
    if (member.kind === 'file') files.set(name, await save(name, member));
    else if (member.kind === 'special') listener.warn(`${this.path}/${name} is not a regular file, and was skipped`);
    else if (linked === undefined) links.set(name, member.target);
    else this.link(name, linked);
  }

  finish(): UnpackedFile[] {
    for (const name of this.links.keys()) {
      let end = name;
      for (let count = 0; count < MOST_LINKS_IN_CHAIN && this.links.has(end); count++) {
        const target = this.links.get(end) as string;
        end = posix.isAbsolute(target) ? target : posix.join(posix.dirname(end), target);
      }
      this.link(name, end);
    }
    return [...this.files.values()].filter(({ name }) => !this.isLeftOut(name));
  }

  /** The top folder is read whatever its name, as a folder that the user names is. */
  private isLeftOut(name: string): boolean {
    const names = name.split('/').slice(this.top ? 1 : 0);
    if (!this.listener.hidden.excludes(names)) return false;
    this.listener.hidden.add(`${this.path}/${name}`, names);
    return true;
  }

  private link(name: string, target: string): void {
    const file = this.files.get(target);
    if (file) {
      this.allowance.addBytes(file.size);
      this.files.set(name, { ...file, name });
    } else this.listener.warn(`${this.path}/${name} links to no file that is read from the archive, and was skipped`);
  }
}
