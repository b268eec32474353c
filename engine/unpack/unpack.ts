// Writes the members of an archive to numbered files in one folder, so that no name and no link can lead outside it.
import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { Allowance, type ArchiveReader } from '../../formats/input/archive.ts';
import { discard } from '../../formats/input/chunks.ts';
import { storedAt } from '../../formats/input/convert.ts';
import { loadReader } from '../../formats/input/load-reader.ts';
import { type AsyncChunks, FileWriter } from '../../lib/bytes/files.ts';
import { InputError } from '../../lib/errors.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { type Listener, Listing, type UnpackedFile } from './listing.ts';
import { hasArchiveSuffix, type OpenArchive, openArchive } from './open.ts';

/** An archive in an archive has a depth of 2. */
const DEEPEST = 4;
const WRITES_BETWEEN_PAUSES = 256;

export interface Contents {
  files: UnpackedFile[];
  /** The one folder that holds all of them, or empty. */
  top: string;
}

/** The same archive always gives the same files under the same numbers. */
export function unpack(archive: OpenArchive, size: number, folder: string, listener: Listener): Promise<Contents> {
  return new Unpacker(folder, new Allowance(archive.path, size), listener).unpack(archive, 1);
}

/** Tells a printed script whether an archive still holds the files that it lists. */
export function digestOf({ files }: Contents): string {
  return String(files.reduce((digest, { name, stored }) => crc32(`${name}\0${stored}\0`, digest), 0));
}

class Unpacker {
  private fileCount = 0;
  private writeCount = 0;

  constructor(
    private readonly folder: string,
    private readonly allowance: Allowance,
    private readonly listener: Listener,
  ) {}

  async unpack(archive: OpenArchive, depth: number): Promise<Contents> {
    const listing = await this.list(archive, depth);
    const files: UnpackedFile[] = [];
    for (const file of listing.finish()) {
      const { name, stored } = file;
      const place = { index: 0, id: name, path: `${archive.path}/${name}`, location: join(this.folder, stored) };
      const inner = hasArchiveSuffix(name) && (await openArchive(localPiece({ file: { ...place, isNamed: false } })));
      if (!inner) files.push(file);
      else {
        for (const held of (await this.unpack(inner, depth + 1)).files) {
          this.allowance.addName(name);
          files.push({ ...held, name: `${name}/${held.name}` });
        }
      }
    }
    return { files, top: listing.top ?? '' };
  }

  private async list({ path, format, chunks, localPath }: OpenArchive, depth: number): Promise<Listing> {
    const { allowance } = this;
    const listing = new Listing(path, allowance, this.listener);
    const copy = join(this.folder, 'copy');
    let descriptor: number | undefined;
    const stored = async () => {
      if (!localPath) await this.write(copy, chunks, (count) => allowance.addBytes(count));
      descriptor = openSync(localPath ?? copy, 'r');
      return storedAt(descriptor);
    };
    try {
      if (depth > DEEPEST)
        throw new InputError(`${path} lies inside ${DEEPEST} other archives. Unpack the outer ones yourself.`);
      const read = loadReader<ArchiveReader>(format.reader as string, path);
      for await (const member of read({ path, chunks, stored, allowance })) {
        await listing.add(member, (name, file) => this.save(name, file.chunks()));
      }
      return listing;
    } finally {
      await discard(chunks);
      if (descriptor !== undefined) closeSync(descriptor);
      rmSync(copy, { force: true });
    }
  }

  /** The suffix stays, as some kinds of compression are known only by it. */
  private async save(name: string, chunks: AsyncChunks): Promise<UnpackedFile> {
    const stored = `${this.fileCount++}${/\.\w{1,12}$/.exec(name)?.[0] ?? ''}`;
    return { name, stored, size: await this.write(join(this.folder, stored), chunks) };
  }

  private async write(path: string, chunks: AsyncChunks, onChunk?: (byteCount: number) => void): Promise<number> {
    const file = new FileWriter(path);
    try {
      await this.pauseAtTimes();
      for await (const chunk of chunks) {
        onChunk?.(chunk.length);
        file.write(chunk);
        await this.pauseAtTimes();
      }
      return file.bytesWritten;
    } finally {
      file.close();
    }
  }

  /** Reads and writes block, and Ctrl-C must be heard between them. */
  private async pauseAtTimes(): Promise<void> {
    if (++this.writeCount % WRITES_BETWEEN_PAUSES === 0) await new Promise(setImmediate);
  }
}
