// A document's slot is its place among the documents of all segments, removed ones too. Its number is its place in a
// fresh build. The two differ after an update, and a list of runs says how.

/** Documents whose numbers and whose slots both follow one another. */
export interface Run {
  slot: number;
  count: number;
}

/** The last place whose value is not greater. The values must rise. */
export function placeAmong(values: ArrayLike<number>, value: number, count = values.length): number {
  let low = 0;
  for (let high = count - 1; low < high; ) {
    const middle = (low + high + 1) >>> 1;
    if (values[middle] > value) high = middle - 1;
    else low = middle;
  }
  return low;
}

export class Numbering {
  private constructor(
    /** For each run its first number, and then the count of documents. */
    private readonly numbers: Uint32Array,
    private readonly slots: Uint32Array,
  ) {}

  /** `runs` are in the order of their numbers. */
  static of(runs: Iterable<Run>): Numbering {
    const numbers = [0];
    const slots: number[] = [];
    let nextSlot = -1;
    for (const { slot, count } of runs) {
      if (count === 0) continue;
      if (slot !== nextSlot) numbers[slots.push(slot)] = numbers[slots.length - 1];
      numbers[slots.length] += count;
      nextSlot = slot + count;
    }
    return new Numbering(Uint32Array.from(numbers), Uint32Array.from(slots));
  }

  static fromStored(stored: Uint32Array): Numbering {
    const runCount = (stored.length >> 1) - 1;
    return new Numbering(stored.subarray(0, runCount + 1), stored.subarray(runCount + 1, -1));
  }

  /** A zero at the end fills it up to a multiple of eight bytes. */
  get stored(): Buffer {
    const { numbers, slots } = this;
    return Buffer.concat([numbers, slots, Uint32Array.of(0)].map(bytesOf));
  }

  get count(): number {
    return this.numbers[this.slots.length];
  }

  /** Whether every one of so many slots is its document's number. */
  isPlain(slotCount: number): boolean {
    return this.slots.length <= 1 && this.count === slotCount;
  }

  slotOf(document: number): number {
    const run = placeAmong(this.numbers, document, this.slots.length);
    return this.slots[run] + document - this.numbers[run];
  }

  /** The slots of the documents with these numbers. */
  *runs(from = 0, to = this.count): Generator<Run> {
    const { numbers, slots } = this;
    for (let run = placeAmong(numbers, from, slots.length), at = from; at < to; at = numbers[++run]) {
      yield { slot: slots[run] + at - numbers[run], count: Math.min(to, numbers[run + 1]) - at };
    }
  }

  /** The numbers of so many slots, with -1 for a removed document. */
  numbersOf(firstSlot: number, slotCount: number): Int32Array {
    const { numbers, slots } = this;
    const found = new Int32Array(slotCount).fill(-1);
    for (let run = 0; run < slots.length; run++) {
      const start = slots[run] - firstSlot;
      const end = Math.min(slotCount, start + numbers[run + 1] - numbers[run]);
      for (let place = Math.max(0, start); place < end; place++) found[place] = numbers[run] + place - start;
    }
    return found;
  }
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength);
}
