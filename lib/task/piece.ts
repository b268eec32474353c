import { type AsyncChunks, readDescriptor, readFile } from '../bytes/files.ts';
import { errorCode, unreadable } from '../errors.ts';

export interface InputFile {
  /** Its place in input order. */
  index: number;
  /** Its id when the whole file is one document. */
  id: string;
  /** Its name in messages. */
  path: string;
  /** Where its bytes are, if not at `path`: the saved copy of a pipe, or what was unpacked. */
  location?: string;
  /** The name of its format, if `location` holds what that format's reader has made of it. */
  convertedFrom?: string;
  /** For a task that converts only one share of the file. */
  part?: { index: number; count: number };
  /** Whether the user named it, as opposed to a folder or pattern that holds it. */
  isNamed: boolean;
}

/**
 * Where an input file may be cut between tasks:
 * - `bytes`: at any LF byte;
 * - `text`: between lines of text, which are taken as they are;
 * - `content`: the same, unless the file's format must be converted;
 * - `rows`: the same, unless its head also shows line ends inside quotes;
 * - `paragraphs`, `records`: at an empty line, or at a line end outside quotes. Only the local runner can find those.
 */
export const CUTS = ['never', 'bytes', 'text', 'content', 'rows', 'paragraphs', 'records'] as const;
export type Cut = (typeof CUTS)[number];

const WANTS = ['lines', 'prose', 'table', 'graph', 'baskets'] as const;

/** How a job wants its files. */
export interface Reading {
  /** With `lines`, a text file stays as it is, whatever it holds. */
  wants: (typeof WANTS)[number];
  encoding?: string;
  keepsMarkup?: boolean;
  /** The fields that the job looks for. Other columns may be left out. */
  fields?: string[];
  /** A file that is cut short or damaged gives what can be read. */
  'skip-bad-records'?: boolean;
}

/** A whole file, or a run of its lines. */
export interface FileRange {
  file: InputFile;
  start?: number;
  end?: number;
  /** Whether other ranges hold other lines of the file. */
  isPartial?: boolean;
}

/** What a mapper reads: a range of a file, wherever that file is stored. */
export interface Piece {
  file: InputFile;
  start: number;
  isPartial: boolean;
  /** Hadoop's splits leave the line that holds byte `start` to the piece before. */
  startsAfterLine?: boolean;
  /** Somebody may be waiting for an answer to its first line, so its head is whatever has arrived. */
  isLive?: boolean;
  /** Where the whole file lies on this machine, if it does. */
  localPath?: string;
  bytes(): AsyncChunks;
  /** The whole file. A partial piece finds the encoding and the header there. */
  fromStart(): AsyncChunks;
}

export type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

export function localPiece(range: FileRange, onRead?: (byteCount: number) => void): Piece {
  const { file, start = 0, end, isPartial = false } = range;
  const bytes = () => read(file, start, end, onRead);
  return { file, start, isPartial, localPath: file.location ?? file.path, bytes, fromStart: () => read(file, 0) };
}

function* read(file: InputFile, from: number, to?: number, onRead?: (byteCount: number) => void): Generator<Buffer> {
  try {
    for (const chunk of readFile(file.location ?? file.path, from, to)) {
      yield chunk;
      onRead?.(chunk.length);
    }
  } catch (error) {
    throw errorCode(error) ? unreadable(file.path, error) : error;
  }
}

export const STDIN_NAME = 'standard input';

export function stdinPiece(index = 0): Piece {
  const bytes = () => readDescriptor(0);
  const file = { index, id: '-', path: STDIN_NAME, isNamed: true };
  return { file, start: 0, isPartial: false, bytes, fromStart: bytes };
}
