// The steps that fold each key's items into one result. They fold in the mapper first, as far as its memory goes.
import type { Aggregator } from '../../lib/dataset-types.ts';
import { addExactly, type ExactSum, mergeExactly, rounded } from '../../lib/exact-sum.ts';
import { stepFault } from './faults.ts';
import type { Gathering, KeyFunction, Receiver, Running, Step } from './graph.ts';
import { keyText, parseKey } from './keys.ts';
import { withTermTally } from './term-tally.ts';
import { describeValue, itemIn, Untravelled, valueText } from './values.ts';

/** A state travels as JSON. */
interface Fold<State> {
  first(item: unknown): State;
  add(state: State, item: unknown): State;
  merge(a: State, b: State): State;
  result(key: unknown, state: State): unknown;
  /** What a first state takes, if it is not small. */
  bytesOf?(state: State): number;
  /** Whether a state may grow with its items. */
  grows?: boolean;
}

/** A place in a Map and in the list of states, and a small state. */
const BYTES_PER_KEY = 160;
/** A Map holds no more than 2^24 keys, and a smaller one stays nearer to the processor. */
const MOST_KEYS = 2_000_000;
/** Objects take several times the room of their JSON. */
const BYTES_PER_JSON_CHARACTER = 6;

function combiner<State>(step: Step, keyOf: KeyFunction, fold: Fold<State>, running: Running): Receiver {
  // A list is known by its text, which a string might equal.
  const [places, placesOfLists] = [new Map<unknown, number>(), new Map<unknown, number>()];
  let states: State[] = [];
  let heldBytes = 0;
  let [itemCount, itemsSinceWeighing, itemsUntilWeighing, weighedBytes] = [0, 0, 1, 0];

  function flush(): void {
    try {
      for (const [key, place] of places) running.writeLine(`${keyText(key)}\t${valueText(states[place])}`);
      for (const [text, place] of placesOfLists) running.writeLine(`${text}\t${valueText(states[place])}`);
    } catch (error) {
      throw stepFault(step, error);
    }
    places.clear();
    placesOfLists.clear();
    states = [];
    heldBytes = 0;
    [itemCount, itemsSinceWeighing, itemsUntilWeighing, weighedBytes] = [0, 0, 1, 0];
  }

  /** It takes as long as the states are large. So the next time is when the items have tripled, or may fill the room. */
  function weigh(): void {
    let stateBytes = 0;
    for (const state of states) stateBytes += BYTES_PER_JSON_CHARACTER * valueText(state).length;
    const grownBytes = Math.max(1, stateBytes - weighedBytes);
    const roomBytes = running.memoryBytes / 2 - heldBytes - stateBytes;
    itemsUntilWeighing = Math.min(2 * itemCount, Math.ceil((roomBytes / grownBytes) * itemsSinceWeighing));
    weighedBytes = stateBytes;
    itemsSinceWeighing = 0;
    if (roomBytes < running.memoryBytes / 8) flush();
  }

  function add(key: unknown, item: unknown): void {
    const isList = typeof key === 'object';
    const map = isList ? placesOfLists : places;
    const known = isList ? keyText(key) : key;
    const place = map.get(known);
    if (place !== undefined) {
      states[place] = fold.add(states[place], item);
      return;
    }
    // Checks the key while its item is at hand.
    if (!isList) keyText(known);
    const state = fold.first(item);
    // A copy of a string lets go of the line that it was cut from.
    const own = typeof known === 'string' && known.length > 12 ? Buffer.from(known).toString() : known;
    map.set(own, states.length);
    states.push(state);
    heldBytes += BYTES_PER_KEY + (typeof own === 'string' ? 2 * own.length : 0) + (fold.bytesOf?.(state) ?? 0);
  }

  return {
    push(item) {
      try {
        add(keyOf(item), item);
        itemCount++;
        if (fold.grows && ++itemsSinceWeighing >= itemsUntilWeighing) weigh();
      } catch (error) {
        throw stepFault(step, error, item);
      }
      if (heldBytes > running.memoryBytes / 2 || states.length >= MOST_KEYS) flush();
    },
    end: flush,
  };
}

function folding<State>(step: Step, keyOf: KeyFunction, fold: Fold<State>): Gathering {
  return {
    writers: [(running) => combiner(step, keyOf, fold, running)],
    shuffle: { keyFields: 1 },
    read: (next) => (records) => {
      const key = parseKey(records.key.toString());
      let result: unknown;
      try {
        records.next();
        let state = itemIn(records.rest()) as State;
        while (records.next()) state = fold.merge(state, itemIn(records.rest()) as State);
        result = fold.result(key, state);
      } catch (error) {
        throw stepFault(step, error, key);
      }
      next.push(result);
    },
  };
}

const asPair = (key: unknown, state: unknown) => [key, state];

export function counting(step: Step, keyOf: KeyFunction): Gathering {
  const { writers, ...gathering } = folding<number>(step, keyOf, {
    first: () => 1,
    add: (count) => count + 1,
    merge: (a, b) => a + b,
    result: asPair,
  });
  return { ...gathering, writers: [(running) => withTermTally(step, keyOf, writers[0](running), running)] };
}

/** The sum of lists is an object, since an exact sum may itself be a list. */
type Sums = ExactSum | { each: ExactSum[] };

export function summing(step: Step, keyOf: KeyFunction, amountOf: KeyFunction): Gathering {
  function term(value: unknown): number {
    if (Number.isFinite(value)) return value as number;
    const advice = typeof value === 'string' ? ". Use Number(), or declare the column's type" : '';
    throw new Untravelled(`it adds finite numbers, not ${describeValue(value)}${advice}`);
  }
  const isMany = (sums: Sums): sums is { each: ExactSum[] } => typeof sums === 'object' && 'each' in sums;
  const unlike = () => new Untravelled("a key's values must all be numbers, or all be lists of one length");
  function addTo(sums: Sums, value: unknown): Sums {
    if (!isMany(sums)) return addExactly(sums, term(value));
    if (!Array.isArray(value) || value.length !== sums.each.length) throw unlike();
    for (let at = 0; at < value.length; at++) sums.each[at] = addExactly(sums.each[at], term(value[at]));
    return sums;
  }
  function total(sum: ExactSum): number {
    if (!Number.isFinite(rounded(sum))) throw new Untravelled('the sum is too large for a number');
    return rounded(sum);
  }
  return folding<Sums>(step, keyOf, {
    first(item) {
      const value = amountOf(item);
      return addTo(Array.isArray(value) ? { each: value.map(() => 0) } : 0, value);
    },
    add: (sums, item) => addTo(sums, amountOf(item)),
    merge(a, b) {
      if (!isMany(a) && !isMany(b)) return mergeExactly(a, b);
      if (!isMany(a) || !isMany(b) || a.each.length !== b.each.length) throw unlike();
      return { each: a.each.map((sum, at) => mergeExactly(sum, b.each[at])) };
    },
    result: (key, sums) => [key, isMany(sums) ? sums.each.map(total) : total(sums)],
    bytesOf: (sums) => (isMany(sums) ? 64 * sums.each.length : 0),
  });
}

export function aggregating(step: Step, keyOf: KeyFunction, aggregator: Aggregator<unknown, unknown>): Gathering {
  const { start } = aggregator;
  const fresh =
    typeof start === 'function' ? start : typeof start === 'object' ? () => structuredClone(start) : () => start;
  function returned(state: unknown, name: string): unknown {
    if (state === undefined) throw new Untravelled(`${name} must return the state`);
    return state;
  }
  const add = (state: unknown, item: unknown) => returned(aggregator.add(state, item), 'add');
  return folding(step, keyOf, {
    first: (item) => add(fresh(), item),
    add,
    merge: (a, b) => returned(aggregator.merge(a, b), 'merge'),
    result: asPair,
    grows: true,
  });
}

/** Objects are the same whatever the order of their properties. */
function canonicalText(item: unknown): string {
  const text = valueText(item);
  if (!text.includes('{')) return text;
  const sorted = (value: object) => Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  return JSON.stringify(item, (_, value) => (value?.constructor === Object ? sorted(value) : value));
}

/** Keeps the item whose JSON is least, so that the choice does not depend on the splits. */
export function deduplicating(step: Step, keyOf: KeyFunction = canonicalText): Gathering {
  const least = (a: string, b: string) => (b < a ? b : a);
  return folding<string>(step, keyOf, {
    first: valueText,
    add: (kept, item) => least(kept, valueText(item)),
    merge: least,
    result: (_, text) => JSON.parse(text),
    bytesOf: (text) => 2 * text.length,
  });
}
