// Sorts frames by key, four bytes at a time. Each key's next four bytes are fetched into an array of words once,
// the words are radix-sorted, and only the frames whose words tie are visited again.
import { compareBytes } from '../../lib/bytes/span.ts';
import { HEADER_BYTES, keyLengthAt } from './frames.ts';

const FEW_KEYS = 6;
const FEW_WORDS = 24;
const MOST_DIGIT_BITS = 11;
const LEAST_DIGIT_BITS = 5;

/** Keeps the first n bytes of a word. */
const LEADING_BYTES = Int32Array.of(0, 0xff000000, 0xffff0000, 0xffffff00, 0xffffffff);

export const SORTER_BYTES_PER_FRAME = 12;

export class RadixSorter {
  private readonly words: Uint32Array;
  private readonly spareWords: Uint32Array;
  private readonly spareFrames: Int32Array;
  /** Bucket ends for each level of recursion within one word. */
  private readonly buckets = new Int32Array(Math.ceil(32 / LEAST_DIGIT_BITS) << MOST_DIGIT_BITS);
  /** Triples of start, end and depth. A stack of our own, because keys may share megabytes. */
  private readonly pending: number[] = [];
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(private readonly frames: Int32Array) {
    this.words = new Uint32Array(frames.length);
    this.spareWords = new Uint32Array(frames.length);
    this.spareFrames = new Int32Array(frames.length);
  }

  /** Sorts `frames[start … end)`, which are positions in `view`. Equal keys end up in any order. */
  sort(view: DataView, start: number, end: number): void {
    const { pending } = this;
    this.view = view;
    this.schedule(start, end, 0);
    while (pending.length > 0) {
      const depth = pending.pop() as number;
      const to = pending.pop() as number;
      const from = pending.pop() as number;
      this.fetchWords(from, to, depth);
      this.sortWords(from, to, 0);
      this.scheduleTies(from, to, depth);
    }
  }

  private schedule(start: number, end: number, depth: number): void {
    if (end - start > FEW_KEYS) this.pending.push(start, end, depth);
    else this.insertByKey(start, end, depth);
  }

  private fetchWords(start: number, end: number, depth: number): void {
    const { view, frames, words } = this;
    for (let index = start; index < end; index++) {
      const frame = frames[index];
      const beyond = keyLengthAt(view, frame) - depth - 4;
      // The index is min(4, bytes left), without a branch, so that many cache misses can overlap.
      words[index] = view.getInt32(frame + HEADER_BYTES + depth) & LEADING_BYTES[4 + (beyond & (beyond >> 31))];
    }
  }

  private sortWords(start: number, end: number, level: number): void {
    if (end - start <= FEW_WORDS) {
      this.insertByWord(start, end);
      return;
    }
    const { frames, words, spareWords, spareFrames, buckets } = this;
    let differing = 0;
    for (let index = start + 1, first = words[start]; index < end; index++) differing |= words[index] ^ first;
    if (differing === 0) return;

    const bits = Math.max(LEAST_DIGIT_BITS, Math.min(MOST_DIGIT_BITS, 30 - Math.clz32(end - start)));
    const shift = Math.max(0, 32 - Math.clz32(differing) - bits);
    const mask = (1 << bits) - 1;
    const base = level << MOST_DIGIT_BITS;
    for (let digit = 0; digit <= mask; digit++) buckets[base + digit] = 0;
    for (let index = start; index < end; index++) buckets[base + ((words[index] >>> shift) & mask)]++;
    for (let digit = 0, at = start; digit <= mask; digit++) {
      const count = buckets[base + digit];
      buckets[base + digit] = at;
      at += count;
    }
    for (let index = start; index < end; index++) {
      const to = buckets[base + ((words[index] >>> shift) & mask)]++;
      spareWords[to] = words[index];
      spareFrames[to] = frames[index];
    }
    for (let index = start; index < end; index++) {
      words[index] = spareWords[index];
      frames[index] = spareFrames[index];
    }
    if (shift === 0) return;
    for (let digit = 0, from = start; digit <= mask; from = buckets[base + digit++]) {
      if (buckets[base + digit] - from > 1) this.sortWords(from, buckets[base + digit], level + 1);
    }
  }

  private scheduleTies(start: number, end: number, depth: number): void {
    const { words } = this;
    for (let from = start, to = start + 1; from < end; from = to++) {
      const word = words[from];
      while (to < end && words[to] === word) to++;
      if (to - from < 2) continue;
      this.schedule((word & 0xff) === 0 ? this.settleShortKeys(from, to, depth) : from, to, depth + 4);
    }
  }

  /**
   * A word that ends in zero is a key that has ended, or one that holds a zero byte. Moves the ended keys to the
   * front, shortest first, and returns where the others start.
   */
  private settleShortKeys(start: number, end: number, depth: number): number {
    const { view, frames } = this;
    const word = this.words[start];
    let settled = start;
    const shortest = word === 0 ? 0 : 4 - ((31 - Math.clz32(word & -word)) >> 3);
    for (let length = depth + shortest; length < depth + 4 && settled < end; length++) {
      for (let index = settled; index < end; index++) {
        const frame = frames[index];
        if (keyLengthAt(view, frame) !== length) continue;
        frames[index] = frames[settled];
        frames[settled++] = frame;
      }
    }
    return settled;
  }

  private insertByWord(start: number, end: number): void {
    const { frames, words } = this;
    for (let index = start + 1; index < end; index++) {
      const word = words[index];
      const frame = frames[index];
      let hole = index;
      for (; hole > start && words[hole - 1] > word; hole--) {
        words[hole] = words[hole - 1];
        frames[hole] = frames[hole - 1];
      }
      words[hole] = word;
      frames[hole] = frame;
    }
  }

  private insertByKey(start: number, end: number, depth: number): void {
    const { view, frames } = this;
    const skip = HEADER_BYTES + depth;
    for (let index = start + 1; index < end; index++) {
      const frame = frames[index];
      const length = keyLengthAt(view, frame) - depth;
      let hole = index;
      for (; hole > start; hole--) {
        const other = frames[hole - 1];
        if (compareBytes(view, other + skip, keyLengthAt(view, other) - depth, view, frame + skip, length) <= 0) break;
        frames[hole] = other;
      }
      frames[hole] = frame;
    }
  }
}
