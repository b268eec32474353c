// What the readers of archives give, and how much of it is taken.
import { InputError } from '../../lib/errors.ts';
import { GIB } from '../../lib/units.ts';

export const MOST_MEMBERS = 1_000_000;
/** An archive may unpack to this much, or to `MOST_GROWTH` times its own size if that is more. Text shrinks far less. */
const ALWAYS_ALLOWED_BYTES = GIB;
const MOST_GROWTH = 200;

/** Counts what comes out of one file of the user's, before it is unpacked. */
export class Allowance {
  private members = 0;
  private bytes = 0;

  constructor(
    private readonly path: string,
    private readonly packedBytes: number,
  ) {}

  /** Takes one more member of this size. */
  spend(size: number): void {
    this.bytes += size;
    if (++this.members > MOST_MEMBERS) this.refuse(`holds more than ${MOST_MEMBERS.toLocaleString('en')} members`);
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
