// Near spellings. An edit adds, drops or changes a letter, or swaps two neighbours.
import type { Work } from '../work.ts';

const SEEKS_BETWEEN_PAUSES = 256;
const LAST_LETTER = 0x10ffff;

/** A seek costs about as much as reading this many terms. */
const STEPS_BEFORE_SEEK = 4;

const lettersOf = (word: string) => Array.from(word, (letter) => letter.codePointAt(0) as number);

/** As Elasticsearch has it: two edits would turn a short word into any other. */
export function editsAllowedFor(word: string): number {
  const { length } = [...word];
  return length < 3 ? 0 : length < 6 ? 1 : 2;
}

/** The usual table of distances to a word, with a row for each letter of a text that grows and shrinks at its end. */
class EditTable {
  readonly letters: number[] = [];
  private readonly rows: number[][];

  constructor(private readonly word: number[]) {
    this.rows = [Array.from({ length: word.length + 1 }, (_, column) => column)];
  }

  get distance(): number {
    return this.rows[this.letters.length][this.word.length];
  }

  /** Returns the least distance of any text that starts like the new one. */
  push(letter: number): number {
    const { word, letters, rows } = this;
    const depth = letters.length;
    const above = rows[depth];
    rows[depth + 1] ??= above.slice();
    const row = rows[depth + 1];
    row[0] = depth + 1;
    let least = row[0];
    for (let at = 0; at < word.length; at++) {
      let distance = Math.min(above[at] + (word[at] === letter ? 0 : 1), above[at + 1] + 1, row[at] + 1);
      const isSwap = at > 0 && depth > 0 && word[at - 1] === letter && word[at] === letters[depth - 1];
      if (isSwap) distance = Math.min(distance, rows[depth - 1][at - 1] + 1);
      row[at + 1] = distance;
      least = Math.min(least, distance);
    }
    letters.push(letter);
    return least;
  }

  /** Takes as much of the text as may start a word within `most` edits. True if that is all of it. */
  follow(text: number[], most: number): boolean {
    let shared = 0;
    while (shared < text.length && this.letters[shared] === text[shared]) shared++;
    this.letters.length = shared;
    for (let at = shared; at < text.length; at++) if (!this.tryLetter(text[at], most)) return false;
    return true;
  }

  tryLetter(letter: number, most: number): boolean {
    const fits = this.push(letter) <= most;
    if (!fits) this.letters.pop();
    return fits;
  }
}

export function editDistance(one: string, other: string): number {
  const table = new EditTable(lettersOf(one));
  for (const letter of lettersOf(other)) table.push(letter);
  return table.distance;
}

/** The first text after the table's letters and `refused` that may start a near word. */
function nextStart(table: EditTable, refused: number, alphabet: number[], most: number): string | undefined {
  for (let last: number | undefined = refused; last !== undefined; last = table.letters.pop()) {
    const after = last;
    // The code points of surrogates are no letters.
    const successor = after === 0xd7ff ? 0xe000 : after + 1;
    // All letters that the word lacks fare alike, so one of them stands for the rest.
    const choices = after < LAST_LETTER ? [successor, ...alphabet.filter((letter) => letter > successor)] : [];
    if (choices.some((letter) => table.tryLetter(letter, most))) return String.fromCodePoint(...table.letters);
  }
  return undefined;
}

/**
 * The terms within `most` edits of a word that begin with `start`, with their distances. It walks the sorted terms, and
 * leaps over all that begin in a hopeless way.
 */
export function* nearTerms(
  word: string,
  most: number,
  termsFrom: (start: string) => Iterable<[term: string, ...unknown[]]>,
  start = '',
): Work<Map<string, number>> {
  const letters = lettersOf(word);
  const alphabet = [...new Set(letters)].sort((a, b) => a - b);
  const table = new EditTable(letters);
  const found = new Map<string, number>();
  for (let from: string | undefined = start, seeks = 1; from !== undefined; seeks++) {
    const terms = termsFrom(from);
    from = undefined;
    let misses = 0;
    for (const [term] of terms) {
      if (!term.startsWith(start)) break;
      const text = lettersOf(term);
      if (table.follow(text, most)) {
        if (table.distance <= most) found.set(term, table.distance);
      } else if (++misses === STEPS_BEFORE_SEEK) {
        from = nextStart(table, text[table.letters.length], alphabet, most);
        break;
      }
    }
    if (seeks % SEEKS_BETWEEN_PAUSES === 0) yield;
  }
  return found;
}

const ALPHABETS = ['abcdefghijklmnopqrstuvwxyz', 'абвгдеёжзийклмнопрстуфхцчшщъыьэюя'];

/** Every text that is one edit away, with letters of the word's own or of its alphabet. */
export function oneEditFrom(word: string): Set<string> {
  const letters = [...word];
  const alphabets = ALPHABETS.filter((alphabet) => letters.some((letter) => alphabet.includes(letter)));
  const choices = new Set(word + alphabets.join(''));
  const edited = new Set<string>();
  for (let at = 0; at <= letters.length; at++) {
    const before = letters.slice(0, at).join('');
    const [here = '', next = ''] = letters.slice(at);
    const after = letters.slice(at + 2).join('');
    edited.add(before + next + after).add(before + next + here + after);
    for (const letter of choices) edited.add(before + letter + next + after).add(before + letter + here + next + after);
  }
  edited.delete(word);
  return edited;
}
