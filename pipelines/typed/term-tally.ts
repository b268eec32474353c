// `countBy` straight after `words`. It counts each term by its number, and asks for a term's key only once.
import { stepFault } from './faults.ts';
import type { KeyFunction, Receiver, Running, Step } from './graph.ts';
import { keyText } from './keys.ts';

/** What has no number, or finds its number taken, goes to `others`. */
export function withTermTally(step: Step, keyOf: KeyFunction, others: Receiver, running: Running): Receiver {
  /** For each number a term and then its count, so that both are in one line of the cache. */
  let slots: unknown[] = [];
  let missCount = 0;

  function flush(): void {
    for (let at = 0; at < slots.length; at += 2) {
      if (slots[at + 1] === 0) continue;
      let key: string;
      try {
        key = keyText(keyOf(slots[at]));
      } catch (error) {
        throw stepFault(step, error, slots[at]);
      }
      running.writeLine(`${key}\t${slots[at + 1]}`);
    }
    slots = [];
    missCount = 0;
  }

  function takeNew(term: unknown, slot: number): void {
    while (slots.length <= slot) slots.push('', 0);
    if (slots[slot + 1] === 0 && typeof term === 'string') {
      slots[slot] = term;
      slots[slot + 1] = 1;
      return;
    }
    others.push(term);
    // The terms have been numbered anew.
    if (++missCount > slots.length) flush();
  }

  return {
    push: others.push,
    pushTerms(terms, numbers) {
      for (let at = 0; at < terms.length; at++) {
        const slot = at < numbers.length ? 2 * numbers[at] : 0;
        if (slot < slots.length && Object.is(slots[slot], terms[at])) (slots[slot + 1] as number)++;
        else takeNew(terms[at], slot);
      }
    },
    end() {
      flush();
      others.end?.();
    },
  };
}
