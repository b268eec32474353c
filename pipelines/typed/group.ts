// The steps that bring a key's items together as they are: `groupBy` and the joins.
import type { Values } from '../../lib/records/groups.ts';
import { Spool, spoolBytes } from '../../lib/records/spool.ts';
import type { Gathering, KeyFunction } from './combine.ts';
import type { Step } from './graph.ts';
import { keyText, parseKey } from './keys.ts';
import { LazyList, Untravelled, valueText } from './values.ts';
import { lineWriter } from './writers.ts';

/** Sorting whole lines gives a key its items in one order on every runner. */
const BY_KEY = { keyFields: 'line', partition: { fields: 1 } } as const;

/** Of a task's memory, the share for the JSON of items that are held as objects. */
const HELD_SHARE = 1 / 24;

/** Remembers its first items, so that a group of the usual size can be read again, or inside its own loop. */
class GroupValues extends LazyList {
  private readonly held: unknown[] = [];
  private readCount = 0;
  private isWhole = false;
  isOpen = true;

  constructor(
    private readonly records: Values,
    private roomBytes: number,
  ) {
    super();
  }

  *[Symbol.iterator](): Generator<unknown> {
    for (let at = 0; ; at++) {
      if (at < this.held.length) yield this.held[at];
      else if (at < this.readCount)
        throw new Untravelled('a group that is too large for memory can be read only once. Do it all in one loop');
      else if (this.hasMore()) yield this.take();
      else return;
    }
  }

  private hasMore(): boolean {
    if (!this.isWhole && !this.isOpen)
      throw new Untravelled("a group's values were read after the next group had begun. Keep them with [...values]");
    this.isWhole ||= !this.records.next();
    return !this.isWhole;
  }

  private take(): unknown {
    this.records.field();
    const json = this.records.rest();
    const item = JSON.parse(json.toString());
    this.readCount++;
    this.roomBytes -= json.length + 8;
    if (this.roomBytes >= 0) this.held.push(item);
    return item;
  }
}

export function grouping(step: Step, keyOf: KeyFunction, orderOf?: KeyFunction): Gathering {
  const lineOf = (item: unknown) =>
    `${keyText(keyOf(item))}\t${orderOf ? keyText(orderOf(item)) : ''}\t${valueText(item)}`;
  return {
    writers: [lineWriter(step, lineOf)],
    shuffle: BY_KEY,
    read:
      (next, { memoryBytes }) =>
      (records) => {
        const values = new GroupValues(records, HELD_SHARE * memoryBytes);
        next.push([parseKey(records.key.toString()), values]);
        values.isOpen = false;
      },
  };
}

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
    read(next, { memoryBytes, reporter }) {
      const overflow = new Spool(spoolBytes(memoryBytes));
      return (records) => {
        const held: unknown[] = [];
        let roomBytes = HELD_SHARE * memoryBytes;
        let hasLeft = false;
        function pairWithRights(left: unknown): void {
          for (const right of held) next.push([left, right]);
          if (roomBytes >= 0) return;
          for (overflow.rewind(); overflow.next(); reporter.alive())
            next.push([left, JSON.parse(overflow.line.toString())]);
        }
        while (records.next()) {
          const side = records.field();
          const isRight = side.bytes[side.start] === RIGHT.charCodeAt(0);
          const json = records.rest();
          const hasRight = held.length > 0;
          if (isRight && roomBytes < 0) overflow.add(json);
          else if (isRight) {
            held.push(JSON.parse(json.toString()));
            roomBytes -= json.length + 8;
          } else if (hasRight) pairWithRights(JSON.parse(json.toString()));
          else if (keeps.left) next.push([JSON.parse(json.toString()), null]);
          hasLeft ||= !isRight;
          reporter.alive();
        }
        if (keeps.right && !hasLeft) pairWithRights(null);
        if (roomBytes < 0) overflow.clear();
      };
    },
  };
}
