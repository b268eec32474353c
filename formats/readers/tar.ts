// The members of a tar archive: the old form, ustar, pax and GNU's.
import { InputError } from '../../lib/errors.ts';
import { KIB, MIB } from '../../lib/units.ts';
import { type ArchiveInput, damaged, type Member } from '../input/archive.ts';
import { SizedParts } from '../input/sized-parts.ts';
import { TAR_BLOCK_BYTES as BLOCK_BYTES, isTarHeader } from '../known/archives.ts';
import { type Header, parseHeader, parsePax, textOf } from './tar/header.ts';

const EMPTY_BLOCK = Buffer.alloc(BLOCK_BYTES);
/** For the members that only describe the next one. On macOS they hold a file's extended attributes too. */
const LARGEST_DESCRIPTION_BYTES = 16 * MIB;
/** Writers fill up their last record, and old ones did so with whatever was in memory. */
const MOST_FILLING_BYTES = 16 * MIB;
const MOST_JUNK_BYTES = 10 * KIB;

const DESCRIPTIONS: Partial<Record<string, (content: Buffer) => Partial<Header> | undefined>> = {
  x: parsePax,
  X: parsePax,
  L: (content) => ({ name: textOf(content) }),
  K: (content) => ({ target: textOf(content) }),
};
const LINKS = { 1: 'hard link', 2: 'symbolic link' } as const;
/** Links, devices, folders and pipes have no content, whatever size they state. */
const WITHOUT_CONTENT = '123456';
/** Folders, a volume's label, and settings for the whole archive. */
const NO_FILES = '5DVg';
const UNREAD: Record<string, string> = { S: 'a sparse file', M: 'the rest of a file from another volume' };

export default async function* readTar({ path, chunks, allowance }: ArchiveInput): AsyncGenerator<Member> {
  const cutShort = () => new InputError(`${path} is cut short. Copy or make the file again.`);
  const parts = new SizedParts(chunks, cutShort);
  let described: Partial<Header> = {};

  /** Archives may follow one another, so only the end of the data ends the last. */
  async function nextHeader(): Promise<Header | undefined> {
    let junkBytes = 0;
    for (let fillingBytes = 0; fillingBytes <= MOST_FILLING_BYTES; fillingBytes += BLOCK_BYTES) {
      const block = await parts.take(BLOCK_BYTES);
      allowance.addBytes(block.length);
      if (block.length < BLOCK_BYTES) {
        if (fillingBytes === 0 || !isFilling(block, fillingBytes)) throw cutShort();
        return undefined;
      }
      if (isTarHeader(block)) {
        if (junkBytes > 0) break;
        return parseHeader(block);
      }
      if (!block.equals(EMPTY_BLOCK)) junkBytes += BLOCK_BYTES;
      if (!isFilling(block, fillingBytes) || junkBytes > MOST_JUNK_BYTES) break;
    }
    throw damaged(path, "a member's header cannot be read");
  }

  try {
    for (let own = await nextHeader(); own; own = await nextHeader()) {
      const describe = DESCRIPTIONS[own.type];
      const { name, type, target, size: statedSize } = describe ? own : { ...own, ...described };
      const size = WITHOUT_CONTENT.includes(type) ? 0 : statedSize;
      if (!Number.isSafeInteger(size) || (describe && size > LARGEST_DESCRIPTION_BYTES))
        throw damaged(path, 'a member has an impossible size');
      allowance.addBytes(size);
      if (describe) {
        const content = await parts.take(size);
        if (content.length < size) throw cutShort();
        const fields = describe(content);
        if (!fields) throw damaged(path, "a member's pax header cannot be read");
        described = { ...described, ...fields };
      } else {
        described = {};
        allowance.addMember(name + target);
        await parts.begin(size);
        if (type === '1' || type === '2') yield { name, kind: LINKS[type], target };
        else if (type in UNREAD) yield { name, kind: 'file', chunks: () => refuse(path, name, UNREAD[type]) };
        else if ('346'.includes(type)) yield { name, kind: 'special' };
        else if (!NO_FILES.includes(type) && !name.endsWith('/'))
          yield { name, kind: 'file', chunks: () => parts.read() };
      }
      await parts.begin((BLOCK_BYTES - (size % BLOCK_BYTES)) % BLOCK_BYTES);
    }
  } finally {
    await parts.close();
  }
}

/** Two empty blocks mark the end, and anything may come after them. */
function isFilling(block: Buffer, fillingBytes: number): boolean {
  return fillingBytes >= 2 * BLOCK_BYTES || block.equals(EMPTY_BLOCK.subarray(0, block.length));
}

function refuse(path: string, name: string, what: string): never {
  throw new InputError(`${path} holds ${name} as ${what}. Unpack it with tar, and name what it holds.`);
}
