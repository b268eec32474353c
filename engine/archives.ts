// Puts the files that an archive holds in the archive's place among the inputs, as if it were their folder.
import { sep } from 'node:path';
import { isPacked } from '../formats/input/raw-bytes.ts';
import { ARCHIVE_FORMATS, TAR_BLOCK_BYTES } from '../formats/known/archives.ts';
import { readFile } from '../lib/bytes/files.ts';
import { unreadable } from '../lib/errors.ts';
import type { Piece } from '../lib/task/piece.ts';
import { type Inputs, type SourceFile, sortedById, type UnpackedArchive } from './inputs.ts';
import type { Listener } from './unpack/listing.ts';
import { hasArchiveSuffix, type OpenArchive, openArchive } from './unpack/open.ts';
import { digestOf, unpack } from './unpack/unpack.ts';
import type { Workspace } from './workspace.ts';

/** A look into a compressed or a remote file is slow, so among more named files than this it takes a suffix. */
const MOST_SLOW_LOOKS = 4;

export interface Unpacking extends Listener {
  workspace: Workspace;
  /** Sets the folders apart from those of the job's other inputs. */
  suffix?: string;
  open(file: SourceFile): Piece | undefined;
}

export async function expandArchives(inputs: Inputs, unpacking: Unpacking): Promise<Inputs> {
  const looksClosely = inputs.files.filter(({ isNamed }) => isNamed).length <= MOST_SLOW_LOOKS;
  const members = new Map<SourceFile, SourceFile[]>();
  for (const file of inputs.files) {
    const piece = mayBeArchive(file, looksClosely) && unpacking.open(file);
    const archive = piece && (await openArchive(piece));
    if (archive) members.set(file, await membersOf(file, archive, !inputs.isCollection, unpacking));
  }
  if (members.size === 0) return inputs;
  const files = sortedById(inputs.files.flatMap((file) => members.get(file) ?? file));
  return { files, isCollection: true, hasFolder: true };
}

function mayBeArchive(file: SourceFile, looksClosely: boolean): boolean {
  const { path, location, size, isNamed, isRemote } = file;
  if (hasArchiveSuffix(path)) return true;
  if (!isNamed || size === 0 || (file.isStream && !location)) return false;
  if (isRemote) return looksClosely;
  try {
    const [bytes = Buffer.alloc(0)] = readFile(location ?? path, 0, Infinity, TAR_BLOCK_BYTES);
    const head = { bytes, text: '', suffix: '' };
    return ARCHIVE_FORMATS.some((format) => format.matches(head)) || (looksClosely && isPacked(bytes, path));
  } catch (error) {
    throw unreadable(path, error);
  }
}

async function membersOf(
  file: SourceFile,
  opened: OpenArchive,
  isAlone: boolean,
  unpacking: Unpacking,
): Promise<SourceFile[]> {
  const folderName = `archive-${file.index}${unpacking.suffix ?? ''}`;
  const folder = unpacking.workspace.makeFolder(folderName);
  const contents = await unpack(opened, file.size, folder, unpacking);
  const archive: UnpackedArchive = {
    file,
    folderName,
    readsHidden: unpacking.hidden.areRead,
    digest: digestOf(contents),
  };
  const topLength = contents.top ? contents.top.length + 1 : 0;
  return contents.files.map(({ name, stored, size }) => ({
    index: 0,
    id: isAlone ? name.slice(topLength) : `${file.id}/${name}`,
    path: `${file.path}/${name}`,
    location: folder + sep + stored,
    size,
    isNamed: false,
    isStream: false,
    archive,
  }));
}
