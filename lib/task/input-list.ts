// The side file that tells a bare mapper its inputs: `path TAB id`, then `TAB found` for a file from a folder.
// A fourth field says where the bytes are, if not at `path`. Relative paths start at the list's own folder.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { unreadable } from '../errors.ts';
import { escapeField, unescapeField } from '../records/escape.ts';
import type { InputFile } from './piece.ts';

export function inputListLine({ path, id, isNamed, location }: InputFile): string {
  const rest = location ? [isNamed ? 'named' : 'found', location] : isNamed ? [] : ['found'];
  return [path, id, ...rest].map(escapeField).join('\t');
}

export function readInputList(listPath: string): InputFile[] {
  return readSideFile(listPath).map(([path, id = path, origin, location], index) => ({
    index,
    path: location ? path : resolve(dirname(listPath), path),
    location: location ? resolve(dirname(listPath), location) : undefined,
    id,
    isNamed: origin !== 'found',
  }));
}

/** The records of a file that is small enough to hold whole. */
export function readSideFile(path: string): string[][] {
  try {
    const lines = readFileSync(path, 'utf8').split('\n').filter(Boolean);
    return lines.map((line) => line.split('\t').map(unescapeField));
  } catch (error) {
    throw unreadable(path, error);
  }
}
