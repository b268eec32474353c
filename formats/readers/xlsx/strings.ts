// A workbook's texts. Most lie in one list that all sheets share.
import { Span } from '../../../lib/bytes/span.ts';
import { formatCount, formatSize, MIB } from '../../../lib/units.ts';
import { damaged, type Part, tooLarge } from './workbook.ts';

/** Excel itself allows 32,767. */
const LONGEST_CELL = 8_000_000;
const MOST_SHARED_BYTES = 512 * MIB;
const MOST_SHARED_STRINGS = 30_000_000;

/** Gathers the runs of one cell or shared string, without the readings that Japanese text has beside it. */
export class CellText {
  private gathered = '';
  private isInText = false;
  private isInReading = false;

  open(name: string): void {
    if (name === 'rPh') this.isInReading = true;
    this.isInText = (name === 't' || name === 'v') && !this.isInReading;
  }

  close(name: string): void {
    if (name === 'rPh') this.isInReading = false;
    this.isInText = false;
  }

  add(text: string): void {
    if (this.isInText) this.gathered += text;
    if (this.gathered.length > LONGEST_CELL)
      throw tooLarge(`a cell has more than ${formatCount(LONGEST_CELL)} characters`);
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    return text.includes('_x')
      ? text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
      : text;
  }
}

/** Keeps them as bytes, outside the heap, and reads the list only as far as cells have needed it. */
export class SharedStrings {
  private readonly bytes = new Span();
  private ends = new Int32Array(1024);
  private count = 0;
  private readonly reading?: AsyncGenerator<void>;

  constructor(part: Part | undefined) {
    const text = new CellText();
    this.reading = part?.events({
      open: (name) => text.open(name),
      text: (run) => text.add(run),
      close: (name) => (name === 'si' ? this.add(text.take()) : text.close(name)),
    });
  }

  /** With Infinity it reads to the end, where the zip's checksum is compared. */
  async readTo(index: number): Promise<void> {
    while (this.count <= index && (await this.reading?.next())?.done === false);
  }

  at(index: number): string {
    if (!(Number.isInteger(index) && index >= 0 && index < this.count)) throw damaged("a cell's text is missing");
    return this.bytes.bytes.toString('utf8', this.ends[index], this.ends[index + 1]);
  }

  async close(): Promise<void> {
    await this.reading?.return(undefined);
  }

  private add(text: string): void {
    if (this.count === MOST_SHARED_STRINGS || this.bytes.end + text.length > MOST_SHARED_BYTES) {
      const limits = `${formatCount(MOST_SHARED_STRINGS)} or ${formatSize(MOST_SHARED_BYTES)}`;
      throw tooLarge(`the workbook's different texts come to more than ${limits}`);
    }
    if (++this.count === this.ends.length) {
      const ends = new Int32Array(2 * this.count);
      ends.set(this.ends);
      this.ends = ends;
    }
    this.bytes.appendText(text);
    this.ends[this.count] = this.bytes.end;
  }
}
