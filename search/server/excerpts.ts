// The parts of a document that are sent, with their matching words marked.
import type { Mark } from '../marks.ts';
import type { Work } from '../work.ts';

const LONGEST_SENTENCE = 400;
const LONGEST_TEXT = 200_000;
const MARKED_AT_ONCE = 8192;

/** It takes text in NFC. */
export type Marker = (text: string) => Mark[];

/** Leaves no half of a character at either end. */
function cutAt(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, '');
}

export function* marksOfLong(text: string, marksOf: Marker, enough = Infinity): Work<Mark[]> {
  const marks: Mark[] = [];
  for (let start = 0; start < text.length && marks.length < enough; ) {
    if (start > 0) yield;
    const space = text.slice(start + MARKED_AT_ONCE).search(/\s/);
    const end = space < 0 ? text.length : start + MARKED_AT_ONCE + space;
    for (const [from, to] of marksOf(text.slice(start, end))) marks.push([start + from, start + to]);
    start = end;
  }
  return marks;
}

/** A long sentence is shown from a little before its first match. */
export function* shortened(given: string, marksOf: Marker): Work<{ sentence: string; marks: Mark[] }> {
  const whole = given.normalize('NFC');
  if (whole.length <= LONGEST_SENTENCE) return { sentence: whole, marks: marksOf(whole) };
  const [[first] = [0]] = yield* marksOfLong(whole, marksOf, 1);
  const start = Math.max(0, Math.min(first - LONGEST_SENTENCE / 4, whole.length - LONGEST_SENTENCE));
  const end = start + LONGEST_SENTENCE;
  const middle = cutAt(whole, start, end);
  const opened = start > 0 ? middle.replace(/^(\S{0,30}\s)?/, '… ') : middle;
  const sentence = end < whole.length ? opened.replace(/(\s\S{0,30})?$/, ' …') : opened;
  return { sentence, marks: marksOf(sentence) };
}

export function startOf(portions: Iterable<string>): { text: string; isCut: boolean } {
  let whole = '';
  for (const portion of portions) {
    whole += portion;
    if (whole.length > LONGEST_TEXT) break;
  }
  return { text: cutAt(whole, 0, LONGEST_TEXT).normalize('NFC'), isCut: whole.length > LONGEST_TEXT };
}
