// The joins. Both sides are shuffled, unless the right one fits in memory, where the left then looks its keys up.
import { readFile } from '../../lib/bytes/files.ts';
import { lineBatches } from '../../lib/records/line-batches.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import { stepFault } from './faults.ts';
import type { Gather, Gathering, KeyFunction, Step } from './graph.ts';
import { BY_KEY, HELD_SHARE } from './group.ts';
import { keyText, parseKey } from './keys.ts';
import { StringMap } from './string-map.ts';
import { itemIn, valueText } from './values.ts';
import { lineWriter } from './writers.ts';

/** The right side sorts first, and is held while the left goes by. */
const [RIGHT, LEFT] = ['0', '1'];

export function joining(
  step: Step,
  keys: [KeyFunction, KeyFunction],
  keeps: { left: boolean; right: boolean },
): Gathering {
  return {
    writers: [LEFT, RIGHT].map((side, index) =>
      lineWriter(step, (item) => `${keyText(keys[index](item))}\t${side}\t${valueText(item)}`),
    ),
    shuffle: BY_KEY,
    // No one task could tell which items of the right side have found no partner.
    lookUp: keeps.right ? undefined : lookingUp(step, keys[0], keeps.left),
    read(next, { memoryBytes, reporter }) {
      const overflow = new Spool(spoolBytes(memoryBytes));
      return (records) => {
        const held: unknown[] = [];
        let roomBytes = HELD_SHARE * memoryBytes;
        let hasLeft = false;
        function pairWithRights(left: unknown): void {
          for (const right of held) next.push([left, right]);
          if (roomBytes >= 0) return;
          for (overflow.rewind(); overflow.next(); reporter.alive()) next.push([left, itemIn(overflow.line)]);
        }
        while (records.next()) {
          const side = records.field();
          const isRight = side.bytes[side.start] === RIGHT.charCodeAt(0);
          const json = records.rest();
          const hasRight = held.length > 0;
          if (isRight && roomBytes < 0) overflow.add(json);
          else if (isRight) {
            held.push(itemIn(json));
            roomBytes -= json.length + 8;
          } else if (hasRight) pairWithRights(itemIn(json));
          else if (keeps.left) next.push([itemIn(json), null]);
          hasLeft ||= !isRight;
          reporter.alive();
        }
        if (keeps.right && !hasLeft) pairWithRights(null);
        if (roomBytes < 0) overflow.clear();
      };
    },
  };
}

/** The items of a key that has more than one. */
class Several {
  constructor(readonly items: unknown[]) {}
}

function withItem(known: unknown, item: unknown): unknown {
  if (!(known instanceof Several)) return known === undefined ? item : new Several([known, item]);
  known.items.push(item);
  return known;
}

/** The right side, from the lines that it wrote for the shuffle. */
class RightSide {
  private readonly byString = new StringMap();
  /** A list is known by its text. */
  private readonly byOther = new Map<unknown, unknown>();

  constructor(path: string) {
    for (const batch of lineBatches(readFile(path))) {
      const fields = batch.toString('utf8', 0, batch.length - 1).split(/\t.\t|\n/);
      const items: unknown[] = JSON.parse(`[${fields.filter((_, at) => at % 2 === 1)}]`);
      for (let at = 0; at < items.length; at++) this.add(fields[2 * at], items[at]);
    }
  }

  private add(text: string, item: unknown): void {
    const key = parseKey(text);
    const name = Array.isArray(key) ? text : key;
    if (typeof key === 'string') this.byString.set(key, withItem(this.byString.get(key), item));
    else this.byOther.set(name, withItem(this.byOther.get(name), item));
  }

  /** An item, `Several` or undefined. What is no key is refused, as the shuffle would. */
  find(key: unknown): unknown {
    const found = typeof key === 'string' ? this.byString.get(key) : this.byOther.get(key);
    return found === undefined ? this.byOther.get(keyText(key)) : found;
  }
}

function lookingUp(step: Step, keyOf: KeyFunction, keepsLeft: boolean): Gather['lookUp'] {
  return (isFresh) => (next, running, path) => {
    const rights = new RightSide(path);
    return {
      push(item) {
        let found: unknown;
        let left = item;
        try {
          found = rights.find(keyOf(item));
          // Later steps must get what they would get from a shuffle.
          if (!isFresh) left = JSON.parse(valueText(item));
        } catch (error) {
          throw stepFault(step, error, item);
        }
        if (found instanceof Several) {
          for (const right of found.items) next.push([left, right]);
          running.reporter.alive();
        } else if (found !== undefined || keepsLeft) next.push([left, found ?? null]);
      },
    };
  };
}
