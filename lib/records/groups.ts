import type { Chunks } from '../bytes/files.ts';
import { Span, sharedLength, TAB } from '../bytes/span.ts';
import { excerpt } from '../errors.ts';
import { Fields } from './fields.ts';
import { BATCH_BYTES, lineBatches, linesKernel } from './line-batches.ts';

/** The places of a line's numbers in the kernel's index. */
const [KEY_END, LINE_END, ORDER, INDEX_WIDTH] = [0, 1, 2, 3];

/** Sorted records, one key at a time. After `next`, read the fields that follow the key. */
export class Values extends Fields {
  /** The first field of every record in the current group. */
  readonly key = new Span();
  private batches: Iterator<Buffer> = lineBatches([]);
  private capacity = BATCH_BYTES;
  private kernel = linesKernel();
  /** The first line that is not taken yet: where it starts, and its place in the index. */
  private upcomingStart = 0;
  private upcoming = 0;
  private indexEnd = 0;
  private hasKey = false;
  private mayOffer = false;
  private readonly window = new Span();

  /** Starts on input that holds all the records of its keys. */
  begin(chunks: Chunks): this {
    this.batches = lineBatches(chunks);
    this.hasKey = false;
    return this;
  }

  /** Moves to the key's next record. */
  next(): boolean {
    if (!this.hasRecord()) return false;
    this.take();
    return true;
  }

  /** Takes as many of the key's next records as are at hand, as whole lines. For a kernel. */
  nextLines(): Span | undefined {
    if (!this.hasRecord()) return undefined;
    const { upcomingStart: start, indexEnd } = this;
    const { words, memory } = this.kernel;
    let place = this.upcoming;
    for (; place < indexEnd && words[place + ORDER] === 0; place += INDEX_WIDTH) this.lineNumber++;
    this.upcoming = place;
    this.upcomingStart = words[place - INDEX_WIDTH + LINE_END] + 1;
    return this.window.point(memory, start, this.upcomingStart);
  }

  /**
   * Between two keys, offers all the keys that are wholly at hand, as sorted lines. If `take` declines them, they come
   * one by one.
   */
  offerWholeKeys(take: (lines: Span) => boolean): void {
    while (this.nextLines());
    if (!this.mayOffer) return;
    this.mayOffer = false;
    const { words, memory } = this.kernel;
    let lastKey = this.indexEnd - INDEX_WIDTH;
    while (lastKey > this.upcoming && words[lastKey + ORDER] === 0) lastKey -= INDEX_WIDTH;
    if (lastKey <= this.upcoming) return;
    const end = words[lastKey - INDEX_WIDTH + LINE_END] + 1;
    if (!take(this.window.point(memory, this.upcomingStart, end))) return;
    this.lineNumber += (lastKey - this.upcoming) / INDEX_WIDTH;
    this.upcoming = lastKey;
    this.upcomingStart = end;
  }

  /** Moves to the next key, past any records that were left unread. */
  nextKey(): boolean {
    while (this.nextLines());
    if (this.upcoming === this.indexEnd) return false;
    this.key.assign(this.upcomingKey());
    this.kernel.words[this.upcoming + ORDER] = 0;
    this.hasKey = true;
    return true;
  }

  private hasRecord(): boolean {
    if (this.upcoming === this.indexEnd && !this.refill()) return false;
    const order = this.kernel.words[this.upcoming + ORDER];
    if (order < 0) this.checkOrder();
    return order === 0;
  }

  private take(): void {
    const { words, memory } = this.kernel;
    const end = words[this.upcoming + LINE_END];
    this.open(memory, this.upcomingStart, end);
    this.at = words[this.upcoming + KEY_END] + 1;
    this.upcomingStart = end + 1;
    this.upcoming += INDEX_WIDTH;
  }

  private upcomingKey(): Span {
    return this.window.point(this.kernel.memory, this.upcomingStart, this.kernel.words[this.upcoming + KEY_END]);
  }

  private refill(): boolean {
    const { done, value: batch } = this.batches.next();
    if (done) return false;
    if (batch.length > this.capacity) {
      this.capacity = 2 * batch.length;
      this.kernel = linesKernel(this.capacity);
    }
    const { kernel } = this;
    kernel.load('text', batch);
    this.upcomingStart = kernel.at.text;
    this.upcoming = kernel.at.index >> 2;
    this.indexEnd = kernel.run.indexLines(batch.length) >> 2;
    this.mayOffer = kernel.run.isInOrder() === 1;
    kernel.words[this.upcoming + ORDER] = this.hasKey ? this.upcomingKey().compare(this.key) : 1;
    return true;
  }

  /** Unsorted input would give several partial results for one key, and they would look whole. */
  private checkOrder(): void {
    const { key } = this;
    const upcomingKey = this.upcomingKey();
    const length = upcomingKey.length;
    const isPrefix =
      length < key.length && sharedLength(key.view, 0, upcomingKey.view, upcomingKey.start, length) === length;
    // Sorting whole lines puts `a\x01` before `a`, whose next byte is the TAB.
    if (isPrefix && key.bytes[length] < TAB) return;
    this.take();
    throw this.error(
      `the input is not sorted, as this key follows ${excerpt(key.toString())}`,
      'Put LC_ALL=C sort before the reducer.',
    );
  }
}
