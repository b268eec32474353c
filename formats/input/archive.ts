// What the readers of archives give, and how much of it is taken.
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { InputError } from '../../lib/errors.ts';
import { GIB, MIB } from '../../lib/units.ts';
import type { ReaderInput } from './format.ts';

/** A hard link's target is a member's name, and a symbolic link's is a path from the link's folder. */
export type Member = { name: string } & (
  | { kind: 'file'; chunks(): AsyncChunks }
  | { kind: 'hard link' | 'symbolic link'; target: string }
  | { kind: 'special' }
);

export interface ArchiveInput extends Pick<ReaderInput, 'path' | 'chunks' | 'stored'> {
  allowance: Allowance;
}

/** The default export of the reader of a format that holds files. A member can be read until the next is asked for. */
export type ArchiveReader = (input: ArchiveInput) => AsyncIterable<Member>;

const MOST_MEMBERS = 1_000_000;
/** They are held in memory. */
const MOST_NAME_BYTES = 128 * MIB;
/** An archive may unpack to this much, or to `MOST_GROWTH` times its own size if that is more. Text shrinks far less. */
const ALWAYS_ALLOWED_BYTES = GIB;
const MOST_GROWTH = 200;

/** Counts what comes out of one file of the user's, archives inside it included, before that is unpacked. */
export class Allowance {
  private members = 0;
  private nameBytes = 0;
  private bytes = 0;

  constructor(
    private readonly path: string,
    private readonly packedBytes: number,
  ) {}

  addMember(name: string): void {
    if (++this.members > MOST_MEMBERS) this.refuse('holds more than a million members');
    this.addName(name);
  }

  addName(name: string): void {
    this.nameBytes += name.length;
    if (this.nameBytes > MOST_NAME_BYTES) this.refuse('holds more than 128 MiB of names');
  }

  addBytes(count: number): void {
    this.bytes += count;
    if (this.bytes > Math.max(ALWAYS_ALLOWED_BYTES, MOST_GROWTH * this.packedBytes))
      this.refuse(`unpacks to more than 1 GiB, and to more than ${MOST_GROWTH} times its size`);
  }

  private refuse(problem: string): never {
    throw new InputError(`${this.path} ${problem}. If you trust it, unpack it yourself and name what it holds.`);
  }
}

export function damaged(path: string, problem: string): InputError {
  return new InputError(`${path} is damaged: ${problem}. Copy or make the file again.`);
}
