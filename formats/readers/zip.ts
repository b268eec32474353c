// The members of a zip archive.
import type { ArchiveInput, Member } from '../input/archive.ts';
import { openZip } from './zip/members.ts';

const LONGEST_TARGET_BYTES = 4096;

export default async function* readZip({ path, stored, allowance }: ArchiveInput): AsyncGenerator<Member> {
  for (const { name, size, isLink, chunks } of await openZip(await stored(), path, allowance)) {
    if (name.endsWith('/')) continue;
    if (!isLink) yield { name, kind: 'file', chunks };
    else if (size > LONGEST_TARGET_BYTES) yield { name, kind: 'special' };
    else {
      const target: Buffer[] = [];
      for await (const chunk of chunks()) target.push(chunk);
      yield { name, kind: 'symbolic link', target: Buffer.concat(target).toString() };
    }
  }
}
