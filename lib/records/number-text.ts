import { copyBytes, Span } from '../bytes/span.ts';
import { writeShortest } from './shortest.ts';

export const LONGEST_NUMBER_BYTES = 25;

/** Writes a number in 0 … 2^31 − 1 and returns where it ends. */
export function writeWholeNumber(value: number, bytes: Buffer, at: number): number {
  if (value < 10) {
    bytes[at] = 0x30 + value;
    return at + 1;
  }
  let end = at + 2;
  for (let rest = value; rest >= 100; rest = (rest / 10) | 0) end++;
  for (let index = end - 1, rest = value; index >= at; index--, rest = (rest / 10) | 0) {
    bytes[index] = 0x30 + (rest % 10);
  }
  return end;
}

const SLOT_BITS = 13;
/** A slot holds the double's 8 bytes, the text's length, then the text. */
const SLOT_BYTES = 40;
const LENGTH_OFFSET = 8;
const TEXT_OFFSET = 9;

/** Remembers the text of recent doubles: scores repeat, and copying is quicker than finding the shortest form. */
export class NumberTexts {
  private readonly slots = new Span(SLOT_BYTES << SLOT_BITS);
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);

  constructor() {
    this.slots.bytes.fill(0);
  }

  /** Writes any number but 0, which marks an empty slot, and returns where it ends. */
  write(value: number, target: Span, at: number): number {
    const { slots, halves } = this;
    this.double[0] = value;
    const slot = (Math.imul(halves[0] ^ halves[1], 0x9e3779b1) >>> (32 - SLOT_BITS)) * SLOT_BYTES;
    if (slots.view.getFloat64(slot, true) !== value) this.remember(slot, value);
    const start = slot + TEXT_OFFSET;
    return copyBytes(slots, start, start + slots.bytes[slot + LENGTH_OFFSET], target, at);
  }

  private remember(slot: number, value: number): void {
    const { bytes, view } = this.slots;
    view.setFloat64(slot, value, true);
    bytes[slot + LENGTH_OFFSET] = writeShortest(value, bytes, slot + TEXT_OFFSET) - slot - TEXT_OFFSET;
  }
}
