import { StringDecoder } from 'node:string_decoder';
import type { AsyncChunks } from '../../../lib/bytes/files.ts';
import { KIB, MIB } from '../../../lib/units.ts';

/** Of one tag, comment or run of text that a parser must hold whole. */
export const MAX_TOKEN_LENGTH = 32 * MIB;
/** Longer strings go straight to the part of the heap that is seldom collected. */
const PIECE_BYTES = 64 * KIB;

/** UTF-8 as strings of modest length, which end between characters. */
export async function* stringsOf(chunks: AsyncChunks): AsyncGenerator<string> {
  const decoder = new StringDecoder();
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield decoder.write(chunk.subarray(at, at + PIECE_BYTES));
  }
  const rest = decoder.end();
  if (rest) yield rest;
}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
