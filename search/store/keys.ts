// A dictionary holds more than terms. No term starts with a space, so the other keys do, and come first.
import { escapeField } from '../../lib/records/escape.ts';
import type { Field } from './contents.ts';

/** Before a word that the word options drop. It is no term, but it has its place in a phrase. */
export const DROPPED_KEY = ' -';
/** Before any key of a title. */
export const TITLE_KEY = ' t';

/** How callers mark a dropped word. */
export const DROPPED_MARK = '\0';

export function keyOf(term: string, field: Field): string {
  const key = term.startsWith(DROPPED_MARK) ? DROPPED_KEY + escapeField(term.slice(1)) : escapeField(term);
  return field === 'title' ? TITLE_KEY + key : key;
}
