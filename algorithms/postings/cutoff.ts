// --max-features needs no list of terms, however many it keeps: the last one that is kept tells the fate of all others.
import { readFileSync } from 'node:fs';
import { InputError, unreadable } from '../../lib/errors.ts';
import { text, type Values } from '../../lib/options.ts';

export const cutoffOption = {
  cutoff: text('FILE', 'Drop the terms that rank below the one in FILE, which holds a line of df-reducer --totals'),
};

/** A term, as it is written in a line, and how often it occurs in all. */
export interface Cutoff {
  term: Buffer;
  total: number;
}

export const NO_CUTOFF: Cutoff = { term: Buffer.alloc(0), total: 0 };

export function readCutoff({ cutoff: path }: Values<typeof cutoffOption>): Cutoff {
  if (path === undefined) return NO_CUTOFF;
  try {
    const line = readFileSync(path, 'utf8');
    // No term was there to be ranked.
    if (line === '') return NO_CUTOFF;
    const [, term, total] = /^([^\t\n]+)\t(\d+)\t?\n?$/.exec(line) ?? [];
    if (term) return { term: Buffer.from(term), total: Number(total) };
    throw new InputError('a cutoff is one line of term TAB total. Make it with top-reducer --limit N --last.');
  } catch (error) {
    throw unreadable(path, error);
  }
}
