// The one place where users' text is decoded. What leaves it is UTF-8 with no BOM.
import { isUtf8 } from 'node:buffer';
import type { AsyncChunks } from '../../lib/bytes/files.ts';
import { CR, LF } from '../../lib/bytes/span.ts';
import { errorCode, InputError } from '../../lib/errors.ts';
import type { Option } from '../../lib/options.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { Listener } from './format.ts';
import { utf8Length, wholeCharactersEnd } from './sniff.ts';

export const encodingOption: Option<string> = {
  describe: 'Encoding of the input; UTF-8, UTF-16 and Windows-1252 are recognised without it',
  placeholder: 'NAME',
  wanted: 'an encoding such as utf-8, windows-1251 or shift_jis',
  parse(label) {
    try {
      return new TextDecoder(label.replace(/^latin-/i, 'latin')).encoding;
    } catch {
      return undefined;
    }
  },
};

export function decoded(
  bytes: AsyncChunks,
  { file: { path }, start }: Piece,
  { encoding, isCrText }: { encoding: string; isCrText: boolean },
  listener: Listener,
): AsyncIterable<Buffer> {
  const onStrayBytes = (count: number) => {
    listener.warn(
      `${path} has bytes that are not UTF-8; they were read as windows-1252. If that is wrong, pass --encoding`,
    );
    listener.count('stray bytes read as windows-1252', count);
  };
  const utf8 = encoding === 'utf-8' ? validUtf8(bytes, onStrayBytes) : transcoded(bytes, encoding, path);
  const chunks = start === 0 ? withoutBom(utf8) : utf8;
  return isCrText ? withLfForCr(chunks) : chunks;
}

async function* transcoded(bytes: AsyncChunks, encoding: string, path: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  try {
    // Without `stream`, some Node releases decode Windows-1252 as ISO-8859-1.
    for await (const chunk of bytes) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  } catch (error) {
    if (errorCode(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw new InputError(`${path} is not valid ${encoding}, or is cut short. Name its encoding with --encoding.`);
  }
}

/** Chunks end between characters. Each byte that is not UTF-8 is read as Windows-1252. */
async function* validUtf8(bytes: AsyncChunks, onStrayBytes: (count: number) => void): AsyncGenerator<Buffer> {
  let unfinished: Buffer = Buffer.alloc(0);
  let strayBytes = 0;
  const repaired = (chunk: Buffer): Buffer => {
    if (isUtf8(chunk)) return chunk;
    const decoder = new TextDecoder('windows-1252');
    const parts: Buffer[] = [];
    let validFrom = 0;
    for (let at = 0; at < chunk.length; ) {
      const length = utf8Length(chunk, at);
      at += length;
      if (length > 0) continue;
      parts.push(
        chunk.subarray(validFrom, at),
        Buffer.from(decoder.decode(chunk.subarray(at, ++at), { stream: true })),
      );
      validFrom = at;
      strayBytes++;
    }
    return Buffer.concat([...parts, chunk.subarray(validFrom)]);
  };
  for await (const chunk of bytes) {
    const joined = unfinished.length > 0 ? Buffer.concat([unfinished, chunk]) : chunk;
    const end = wholeCharactersEnd(joined);
    unfinished = Buffer.from(joined.subarray(end));
    if (end > 0) yield repaired(joined.subarray(0, end));
  }
  if (unfinished.length > 0) yield repaired(unfinished);
  if (strayBytes > 0) onStrayBytes(strayBytes);
}

async function* withoutBom(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of chunks) {
    yield isFirst && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf ? chunk.subarray(3) : chunk;
    isFirst &&= chunk.length === 0;
  }
}

async function* withLfForCr(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk.map((byte) => (byte === CR ? LF : byte)));
}
