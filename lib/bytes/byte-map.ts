import { withRoom } from './arrays.ts';
import { Span, sharedLength } from './span.ts';

/** The longest key that lies wholly in its slot, as three words. The twelfth byte tells longer keys from it. */
const SHORT_BYTES = 11;
const SLOT_WORDS = 4;
const FIRST_SLOT_BITS = 12;

/** At 4 × length, for lengths up to 12: three masks that clear the bytes after a key. */
const KEY_MASKS = Int32Array.from({ length: 13 * 4 }, (_, index) => {
  const bytes = (index >> 2) - 4 * (index & 3);
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1;
});

/** The high bits are the well-mixed ones. */
function hashWords(first: number, second: number, third: number): number {
  const mixed = (Math.imul(first, 0x9e3779b1) + Math.imul(second, 0x85ebca6b) + third) | 0;
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
}

/** A long key's slot holds where its text is, its length, and its hash with a top bit that no short key has. */
function homeHash(first: number, second: number, third: number): number {
  return third < 0 ? hashWords(0, 0, third) ^ 0x5bd1e995 : hashWords(first, second, third);
}

/** Maps byte strings to 32-bit values other than 0. A key is not empty and holds no zero byte. */
export class ByteMap {
  size = 0;
  /** Open addressing: three words for the key, then the value. A short key is found in one cache line. */
  private slots = new Int32Array(SLOT_WORDS << FIRST_SLOT_BITS);
  /** A key's home slot is its hash shifted right by this. */
  private shift = 32 - FIRST_SLOT_BITS;
  private readonly longKeys = new Span(1 << 12);
  /** The words of the key last looked for. */
  private readonly sought = new Int32Array(3);
  private homes = new Int32Array(0);

  /** What it holds now, and what it will hold while it next doubles. */
  get bytesNeeded(): number {
    return 6 * SLOT_WORDS * 4 * this.size + 2 * this.longKeys.end;
  }

  /** The key's value, or 0. */
  get(source: Span, start: number, end: number): number {
    return this.slots[this.find(source, start, end) + 3];
  }

  /**
   * Brings the slots of short keys into the cache. Key n lies from `starts[n]` to `starts[n + 1]`. In a loop with no
   * branch the processor waits for many slots at once, where `get` would wait for each in turn.
   */
  prefetch({ view }: Span, starts: Int32Array, count: number): void {
    this.homes = withRoom(this.homes, count);
    const { slots, shift, homes } = this;
    for (let index = 0; index < count; index++) {
      const start = starts[index];
      const mask = 4 * Math.min(12, starts[index + 1] - start);
      const first = view.getInt32(start, true) & KEY_MASKS[mask];
      const second = view.getInt32(start + 4, true) & KEY_MASKS[mask + 1];
      homes[index] = (hashWords(first, second, view.getInt32(start + 8, true) & KEY_MASKS[mask + 2]) >>> shift) << 2;
    }
    for (let index = 0; index < count; index++) homes[index] = slots[homes[index]];
  }

  /** Adds a key that is not there yet. */
  add(source: Span, start: number, end: number, value: number): void {
    const { slots, sought, longKeys } = this;
    const at = this.find(source, start, end);
    const isLong = end - start > SHORT_BYTES;
    slots[at] = isLong ? longKeys.end : sought[0];
    slots[at + 1] = sought[1];
    slots[at + 2] = sought[2];
    slots[at + 3] = value;
    if (isLong) longKeys.append(source, start, end);
    if (++this.size * SLOT_WORDS * 2 > slots.length) this.grow();
  }

  clear(): void {
    this.size = 0;
    this.slots.fill(0);
    this.longKeys.clear();
  }

  /** The key's slot, or the empty one where it belongs. */
  private find(source: Span, start: number, end: number): number {
    const length = end - start;
    if (length > SHORT_BYTES) return this.findLong(source, start, end);
    const { view } = source;
    const { slots, sought } = this;
    const first = view.getInt32(start, true) & KEY_MASKS[4 * length];
    const second = view.getInt32(start + 4, true) & KEY_MASKS[4 * length + 1];
    const third = view.getInt32(start + 8, true) & KEY_MASKS[4 * length + 2];
    for (
      let at = (hashWords(first, second, third) >>> this.shift) << 2;
      ;
      at = (at + SLOT_WORDS) & (slots.length - 1)
    ) {
      if (((slots[at] ^ first) | (slots[at + 1] ^ second) | (slots[at + 2] ^ third)) === 0) return at;
      if (slots[at + 3] !== 0) continue;
      sought[0] = first;
      sought[1] = second;
      sought[2] = third;
      return at;
    }
  }

  private findLong({ view }: Span, start: number, end: number): number {
    const { slots, sought } = this;
    const length = end - start;
    let hash = view.getInt32(end - 4, true);
    for (let at = start; at + 8 <= end; at += 8)
      hash = hashWords(view.getInt32(at, true), view.getInt32(at + 4, true), hash);
    hash = hashWords(view.getInt32(end - 8, true), length, hash) | 0x80000000;
    sought[1] = length;
    sought[2] = hash;
    for (let at = (homeHash(0, 0, hash) >>> this.shift) << 2; ; at = (at + SLOT_WORDS) & (slots.length - 1)) {
      if (slots[at + 3] === 0) return at;
      if (slots[at + 2] !== hash || slots[at + 1] !== length) continue;
      if (sharedLength(this.longKeys.view, slots[at], view, start, length) === length) return at;
    }
  }

  /** Small tables grow fourfold, since each growth costs a pass and leaves the old table as garbage. */
  private grow(): void {
    const old = this.slots;
    const addedBits = old.length <= SLOT_WORDS << 14 ? 2 : 1;
    const slots = new Int32Array(old.length << addedBits);
    const shift = this.shift - addedBits;
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 3] === 0) continue;
      let at = (homeHash(old[from], old[from + 1], old[from + 2]) >>> shift) << 2;
      while (slots[at + 3] !== 0) at = (at + SLOT_WORDS) & (slots.length - 1);
      for (let word = 0; word < SLOT_WORDS; word++) slots[at + word] = old[from + word];
    }
    this.slots = slots;
    this.shift = shift;
  }
}
