// The list of an index's input files, by which an update tells what has changed. Queries do not read it. It is the one
// file that describes the input and not its content, so nothing else depends on its bytes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { errorCode } from '../../lib/errors.ts';
import { catalogFile, sourcesFile } from './files.ts';
import { damagedIndex, type Manifest2 } from './manifest.ts';

export interface Source {
  id: string;
  /** Its size and times when it was listed. Empty if it must be read again whatever those say. */
  stamp: string;
  /** How many of the index's documents are its own. Those of each source follow those of the one before. */
  documents: number;
}

/** How the input was read. */
export interface SourceReading {
  /** The user's options for documents, as a command line has them. */
  given: Record<string, unknown>;
  /** The same with those that the planner chose. */
  chosen: Record<string, unknown>;
  /** Whether numbered ids start with their file's. */
  namesLines: boolean;
  /** What the path of a file has before its id. */
  root: string;
}

export interface Sources {
  /** An upgraded index does not know. */
  reading?: SourceReading;
  /** Whether a record was skipped for its id. A change in one file may then bring it back in another. */
  hasRepeats: boolean;
  /** In input order. */
  files: Source[];
}

export function unknownSources(documents: number): Sources {
  return { hasRepeats: false, files: [{ id: '', stamp: '', documents }] };
}

/** The catalog's checksum ties the list to its index. */
function checksumOf(json: string | Buffer, { files, generation }: Manifest2): string {
  return `${crc32(json, files[catalogFile(generation)].lastChecksum)}\n`;
}

/** A line of JSON, and a line with its checksum. */
export function sourcesText(sources: Sources, manifest: Manifest2): string {
  const json = `${JSON.stringify(sources)}\n`;
  return json + checksumOf(json, manifest);
}

export function readSources(folder: string, manifest: Manifest2): Sources {
  const name = sourcesFile(manifest.generation);
  let bytes: Buffer;
  try {
    bytes = readFileSync(join(folder, name));
  } catch (error) {
    throw errorCode(error) === 'ENOENT' ? damagedIndex(folder, name, 'is missing') : error;
  }
  const json = bytes.subarray(0, bytes.indexOf('\n') + 1);
  if (bytes.toString('latin1', json.length) !== checksumOf(json, manifest)) {
    throw damagedIndex(folder, name, 'fails its checksum');
  }
  return JSON.parse(json.toString());
}
