import { withRoom } from '../bytes/arrays.ts';
import { Span, sharedLength } from '../bytes/span.ts';

/** A string this short lies wholly in its slot, so finding it touches one cache line. */
const INLINE_BYTES = 11;
const SLOT_WORDS = 4;
const FIRST_SLOT_COUNT = 1 << 12;

/** For each length up to 12, three masks that clear the bytes after the string. */
const MASKS = Int32Array.from({ length: 13 * 4 }, (_, index) => {
  const bytes = (index >> 2) - 4 * (index & 3);
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1;
});

/** The table's own bytes for each entry: slots at their emptiest, the text and its offset. */
export const TABLE_BYTES_PER_ENTRY = 80;
const TEXT_BYTES_PER_ENTRY = 16;

function hash(first: number, second: number, third: number): number {
  const mixed = Math.imul(first, 0x9e3779b1) + Math.imul(second, 0x85ebca6b) + Math.imul(third, 0xc2b2ae35);
  return Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
}

/** Numbers byte strings from 0 in order of arrival. The strings hold no zero byte. */
export class TermTable {
  size = 0;
  /** Open addressing. A slot is three words of the string, then its number plus one. */
  private slots = new Int32Array(FIRST_SLOT_COUNT * SLOT_WORDS);
  private shift = Math.clz32(FIRST_SLOT_COUNT) + 1;
  private readonly texts: Span;
  private offsets: Int32Array;
  private readonly found = new Span();

  /** The table outgrows `capacity` if it must; `isFull` tells the owner to empty it before that. */
  constructor(readonly capacity: number) {
    this.texts = new Span(capacity * TEXT_BYTES_PER_ENTRY);
    this.offsets = new Int32Array(capacity + 1);
  }

  isFull(share: number): boolean {
    return Math.max(this.size, this.texts.end / TEXT_BYTES_PER_ENTRY) >= this.capacity * share;
  }

  /** The string with this number. The span is reused. */
  text(id: number): Span {
    return this.found.point(this.texts, this.offsets[id], this.offsets[id + 1]);
  }

  /** The number of the string, which is added if it is new. */
  intern(source: Span, start: number, end: number): number {
    const length = end - start;
    if (length > INLINE_BYTES) return this.internLong(source, start, end);
    const { view } = source;
    const { slots } = this;
    const first = view.getInt32(start, true) & MASKS[4 * length];
    const second = view.getInt32(start + 4, true) & MASKS[4 * length + 1];
    const third = view.getInt32(start + 8, true) & MASKS[4 * length + 2];
    for (let at = (hash(first, second, third) >>> this.shift) << 2; ; at = (at + SLOT_WORDS) & (slots.length - 1)) {
      if (((slots[at] ^ first) | (slots[at + 1] ^ second) | (slots[at + 2] ^ third)) === 0) return slots[at + 3] - 1;
      if (slots[at + 3] === 0) return this.add(at, first, second, third, source, start, end);
    }
  }

  /** The third word is a hash of the string's tail, with a top bit that no short string has. */
  private internLong(source: Span, start: number, end: number): number {
    const { view } = source;
    const { slots, offsets } = this;
    const length = end - start;
    const first = view.getInt32(start, true);
    const second = view.getInt32(start + 4, true);
    let third = length;
    for (let at = start + 8; at < end - 4; at += 4) third = hash(third, view.getInt32(at, true), 0);
    third = hash(third, view.getInt32(end - 4, true), 0) | 0x80000000;
    for (let at = (hash(first, second, third) >>> this.shift) << 2; ; at = (at + SLOT_WORDS) & (slots.length - 1)) {
      const id = slots[at + 3] - 1;
      if (id < 0) return this.add(at, first, second, third, source, start, end);
      if (slots[at + 2] !== third || offsets[id + 1] - offsets[id] !== length) continue;
      if (sharedLength(this.texts.view, offsets[id], view, start, length) === length) return id;
    }
  }

  private add(
    at: number,
    first: number,
    second: number,
    third: number,
    source: Span,
    start: number,
    end: number,
  ): number {
    const { slots } = this;
    const id = this.size++;
    slots[at] = first;
    slots[at + 1] = second;
    slots[at + 2] = third;
    slots[at + 3] = id + 1;
    this.texts.append(source, start, end);
    this.offsets = withRoom(this.offsets, id + 2);
    this.offsets[id + 1] = this.texts.end;
    if (this.size * SLOT_WORDS * 2 > slots.length) this.double();
    return id;
  }

  private double(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const shift = this.shift - 1;
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + 3] === 0) continue;
      let at = (hash(old[from], old[from + 1], old[from + 2]) >>> shift) << 2;
      while (slots[at + 3] !== 0) at = (at + SLOT_WORDS) & (slots.length - 1);
      for (let word = 0; word < SLOT_WORDS; word++) slots[at + word] = old[from + word];
    }
    this.slots = slots;
    this.shift = shift;
  }

  clear(): void {
    this.size = 0;
    this.slots.fill(0);
    this.texts.clear();
  }
}
