// From the INPUT words of a command to a list of files in input order.
import { accessSync, constants, createReadStream, createWriteStream, readdirSync, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { errorCode, InputError, unreadable } from '../lib/errors.ts';
import { isUri } from '../lib/hadoop-words.ts';
import { type InputFile, STDIN_NAME } from '../lib/task/piece.ts';
import { HiddenFiles } from './hidden-files.ts';
import type { Workspace } from './workspace.ts';

export interface SourceFile extends InputFile {
  size: number;
  /** Standard input or a pipe, which can be read only once. */
  isStream: boolean;
  /** On a Hadoop file system; `path` is then a URI. */
  isRemote?: boolean;
  /** For a remote file, as its listing gives it. */
  modified?: string;
  /** For a local file: when its content was last changed, and when anything of it was. */
  mtimeMs?: number;
  ctimeMs?: number;
  /** The start of a remote file, once somebody has looked at it. */
  head?: Buffer;
  /** The archive that it came out of. */
  archive?: UnpackedArchive;
}

/** What a printed script must know to unpack an archive as the command did. */
export interface UnpackedArchive {
  file: SourceFile;
  /** In the workspace. */
  folderName: string;
  readsHidden: boolean;
  digest: string;
}

export interface Inputs {
  files: SourceFile[];
  isCollection: boolean;
  hasFolder: boolean;
}

/** A file before its id and its place are known. `base` is the folder that its id must be relative to, at least. */
export interface FoundFile extends Omit<SourceFile, 'id' | 'index'> {
  base: string;
  absolutePath: string;
}

/** `remote` is the listing of the words that are URIs. */
export async function findInputs(
  words: string[],
  warn: (message: string) => void,
  remote?: { found: FoundFile[]; isCollection: boolean },
  hidden = new HiddenFiles(),
): Promise<Inputs> {
  if (words.filter((word) => word === '-').length > 1)
    throw new InputError('standard input (-) can be read only once.');
  const found = [...(remote?.found ?? [])];

  function visit(path: string, stats: Stats, base: string, isNamed: boolean, ancestors: string[] = []): void {
    if (stats.isDirectory()) {
      const identity = `${stats.dev}:${stats.ino}`;
      if (ancestors.includes(identity)) {
        warn(`${path} links to a folder above it, and was skipped`);
        return;
      }
      const above = [...ancestors, identity];
      for (const name of checked(path, () => readdirSync(path))) {
        const inner = join(path, name);
        if (hidden.excludes([name])) hidden.addLocal(inner, [name]);
        else visit(inner, statOf(inner), base, false, above);
      }
    } else if (stats.isFile() || isNamed) {
      checked(path, () => accessSync(path, constants.R_OK));
      // Files such as those in /proc claim to be empty, and /dev/stdin means another file in each process.
      const isStream = !stats.isFile() || /^\/(dev\/(stdin|fd\/)|proc\/)/.test(path);
      const { size, mtimeMs, ctimeMs } = stats;
      found.push({ path, absolutePath: resolve(path), base, size, isNamed, isStream, mtimeMs, ctimeMs });
    } else warn(`${path} is not a regular file, and was skipped`);
  }

  let isCollection = words.length > 1 || remote?.isCollection === true;
  let hasFolder = found.some(({ isNamed }) => !isNamed);
  for (const word of words.filter((word) => !isUri(word))) {
    if (word === '-') {
      found.push({ path: STDIN_NAME, absolutePath: '-', base: '', size: 0, isNamed: true, isStream: true });
      continue;
    }
    const paths = await expand(word, hidden);
    for (const path of paths) {
      const stats = statOf(path);
      isCollection ||= path !== word || stats.isDirectory();
      hasFolder ||= stats.isDirectory();
      visit(path, stats, resolve(stats.isDirectory() ? path : dirname(path)), path === word);
    }
  }
  return { files: inInputOrder(found), isCollection, hasFolder };
}

function checked<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw unreadable(path, error);
  }
}

function statOf(path: string): Stats {
  return checked(path, () => statSync(path));
}

/** A word is a pattern only if no file has that very name. */
async function expand(word: string, hidden: HiddenFiles): Promise<string[]> {
  if (!/[*?[{]/.test(word)) return [word];
  try {
    statSync(word);
    return [word];
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw unreadable(word, error);
  }
  const { globSync } = await import('tinyglobby');
  const absolute = word.startsWith('/');
  // With **, a pattern already reaches the files inside the folders that it matches.
  const matches = globSync(word, { onlyFiles: word.includes('**'), expandDirectories: false, dot: true, absolute });
  const spelledOut = new Set(word.split('/'));
  const paths: string[] = [];
  for (const path of matches) {
    const names = path.split('/').filter((name) => !spelledOut.has(name));
    if (hidden.excludes(names)) hidden.addLocal(path, names);
    else paths.push(path);
  }
  const advice = matches.length > 0 && !hidden.areRead ? ', but for names with a leading . or _. See --hidden.' : '';
  if (paths.length === 0) throw new InputError(`no file matches ${word}${advice}`);
  return paths;
}

/** Ids are paths under the deepest folder that holds all the files, and their byte order is the input order. */
function inInputOrder(found: FoundFile[]): SourceFile[] {
  const stored = found.filter(({ isStream }) => !isStream);
  let root = stored[0]?.base ?? '';
  for (const base of new Set(stored.map((file) => file.base))) {
    while (!`${base}${sep}`.startsWith(join(root, sep))) root = dirname(root);
  }
  // There may be a great many, so they are copied only once.
  const prefix = join(root, sep);
  const files = found.map(({ path, absolutePath, size, isNamed, isStream, isRemote, modified, mtimeMs, ctimeMs }) => {
    const id = isStream ? absolutePath : absolutePath.slice(prefix.length);
    return { index: 0, id, path, size, isNamed, isStream, isRemote, modified, mtimeMs, ctimeMs };
  });
  return sortedById(files);
}

/** Sorts the files in place, and numbers them. */
export function sortedById(files: SourceFile[]): SourceFile[] {
  // Only odd names get a second string to sort by.
  const orders = new Map(
    files.flatMap((file) => (/[^ -~]/.test(file.id) ? [[file, Buffer.from(file.id).toString('latin1')]] : [])),
  );
  files.sort((a, b) => {
    const first = orders.get(a) ?? a.id;
    const second = orders.get(b) ?? b.id;
    return first < second ? -1 : first > second ? 1 : 0;
  });
  for (const [index, file] of files.entries()) file.index = index;
  return files;
}

const STDIN_PATH = '/dev/stdin';

/** The same for every name of one pipe. */
export function streamPath({ path }: SourceFile): string {
  return path === STDIN_NAME ? STDIN_PATH : resolve(path);
}

/** Copies each pipe to a file, since tasks read in parallel and some jobs read twice. `copies` are those made so far. */
export async function saveStreams(
  files: SourceFile[],
  workspace: Workspace,
  copies: Map<string, string>,
): Promise<void> {
  for (const file of files.filter(({ isStream }) => isStream)) {
    const path = streamPath(file);
    file.location = copies.get(path) ?? workspace.path(`input-${copies.size}`);
    if (!copies.has(path)) {
      const { pipeline } = await import('node:stream/promises');
      await pipeline(path === STDIN_PATH ? process.stdin : createReadStream(path), createWriteStream(file.location));
      copies.set(path, file.location);
    }
    file.size = statSync(file.location).size;
  }
}
