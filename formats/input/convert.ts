// Runs a format's reader on a file.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { type AsyncChunks, writeAll } from '../../lib/bytes/files.ts';
import { EXIT_BAD_INPUT, exitCodeOf, messageOf } from '../../lib/errors.ts';
import { openNamelessFile } from '../../lib/records/spool.ts';
import { discard } from './chunks.ts';
import type { Listener, Reader, ReaderInput, StoredFile } from './format.ts';
import { loadReader } from './load-reader.ts';

export interface Conversion extends Omit<ReaderInput, 'stored'> {
  /** Where `chunks` lie on this machine, if they do. */
  localPath?: string;
  /** With this, a damaged file gives what could be read, and no error. */
  onDamage?(problem: string): void;
}

export function skippingRest(listener: Listener, counter: string): (problem: string) => void {
  return (problem) => {
    listener.warn(`${problem}; the rest was skipped`);
    listener.count(counter);
  };
}

export async function* convert({ localPath, onDamage, ...input }: Conversion): AsyncGenerator<Buffer> {
  const read = loadReader<Reader>(input.format.reader as string, input.path);
  let descriptor: number | undefined;
  async function stored(): Promise<StoredFile> {
    descriptor ??= localPath === undefined ? await spool(input.chunks) : openSync(localPath, 'r');
    return storedAt(descriptor);
  }
  try {
    yield* read({ ...input, stored });
  } catch (error) {
    if (!onDamage || exitCodeOf(error) !== EXIT_BAD_INPUT) throw error;
    onDamage(messageOf(error).replace(/\. [A-Z].*|\.$/s, ''));
  } finally {
    await discard(input.chunks);
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

async function spool(chunks: AsyncChunks): Promise<number> {
  const descriptor = openNamelessFile();
  for await (const chunk of chunks) writeAll(descriptor, chunk);
  return descriptor;
}

export function storedAt(descriptor: number): StoredFile {
  const { size } = fstatSync(descriptor);
  return {
    size,
    read(position, length) {
      const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - position)));
      let done = 0;
      for (let count = 1; done < bytes.length && count > 0; done += count) {
        count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      return bytes.subarray(0, done);
    },
  };
}
