// Walks the entries of one leaf column, holding one page and its dictionary.
import type { SchemaElement } from 'hyparquet';
import type { Span } from '../../../lib/bytes/span.ts';
import { BadText } from '../../../lib/errors.ts';
import { formatSize, MIB } from '../../../lib/units.ts';
import { LONGEST_RECORD_BYTES } from '../../input/record-lines.ts';
import type { CellWriter } from './cells.ts';
import { cutCounted, readRuns, readValues, type Values } from './encodings.ts';
import { damaged } from './faults.ts';
import type { Page } from './pages.ts';

/** Rows are passed on when they fill this much. */
export const CHUNK_BYTES = MIB / 8;

/** How many of the fields on a path may be missing, and how many repeat. */
export interface Levels {
  definition: number;
  repetition: number;
}

export class Column {
  private pages: Iterator<Page> = [].values();
  private dictionaryPage?: Page;
  private dictionary?: Values;
  private definitions?: Uint8Array;
  private repetitions?: Uint8Array;
  private values?: Values;
  /** With these, `values` is the dictionary. */
  private indexes?: Uint32Array;
  private entry = 0;
  private entryCount = 0;
  private value = 0;

  constructor(
    /** Among all of the file's leaves. */
    readonly index: number,
    private readonly element: SchemaElement,
    private readonly most: Levels,
    private readonly writeCell: CellWriter,
  ) {}

  /** Starts on a row group, at one of its rows. */
  open(pages: Iterator<Page>, firstRow: number): void {
    this.pages = pages;
    this.dictionary = this.dictionaryPage = undefined;
    this.entry = this.entryCount = 0;
    let rows = firstRow;
    // Where nothing repeats, an entry is a row, so whole pages can be passed unread.
    while (rows > 0 && this.most.repetition === 0) {
      const page = this.nextPage();
      if (page && page.count > rows) this.load(page);
      if (!page || page.count > rows) break;
      rows -= page.count;
    }
    for (; rows > 0; rows--) {
      do this.skip();
      while (this.repetition() > 0);
    }
  }

  hasEntry(): boolean {
    while (this.entry === this.entryCount) {
      const page = this.nextPage();
      if (!page) return false;
      this.load(page);
    }
    return true;
  }

  /** How much of its path the next entry has. */
  definition(): number {
    if (this.entry === this.entryCount && !this.hasEntry()) throw damaged('a column has too few values');
    return this.definitions ? this.definitions[this.entry] : this.most.definition;
  }

  /** Which list the next entry continues, or 0 if it starts a row. */
  repetition(): number {
    return this.most.repetition > 0 && this.hasEntry() ? (this.repetitions as Uint8Array)[this.entry] : 0;
  }

  skip(): void {
    if (this.definition() === this.most.definition) this.value++;
    this.entry++;
  }

  write(out: Span): void {
    if (this.definition() === this.most.definition) this.writeValue(out);
    else out.appendText('null');
    this.entry++;
  }

  private writeValue(out: Span): void {
    const { view, count, width, bounds, gap = 0 } = this.values as Values;
    const index = this.indexes ? this.indexes[this.value++] : this.value++;
    if (index >= count) throw damaged('a value is missing from its dictionary');
    const start = bounds ? bounds[index] + gap : index * width;
    const end = bounds ? bounds[index + 1] : start + width;
    checkRowSize(out.end + end - start);
    this.writeCell(out, view, start, end);
  }

  private nextPage(): Page | undefined {
    let page: Page | undefined = this.pages.next().value;
    for (; page?.isDictionary; page = this.pages.next().value) this.dictionaryPage = page;
    return page;
  }

  private load({ count, encoding, content }: Page): void {
    this.values = undefined;
    let { values: bytes, repetitions, definitions } = content();
    const levels = (stored: Buffer | undefined, most: number) => {
      if (most === 0) return undefined;
      let runs = stored;
      if (!runs) [runs, bytes] = cutCounted(bytes);
      return readRuns(runs, 32 - Math.clz32(most), new Uint8Array(count));
    };
    this.repetitions = levels(repetitions, this.most.repetition);
    this.definitions = levels(definitions, this.most.definition);
    this.entry = this.value = 0;
    this.entryCount = count;
    const valueCount = this.definitions ? countOf(this.most.definition, this.definitions) : count;
    const hasIndexes = valueCount > 0 && encoding?.endsWith('DICTIONARY');
    this.indexes = hasIndexes
      ? readRuns(bytes.subarray(1), bytes.readUInt8(0), new Uint32Array(valueCount))
      : undefined;
    this.values = hasIndexes ? this.loadDictionary() : readValues(bytes, encoding, valueCount, this.element);
  }

  private loadDictionary(): Values {
    const page = this.dictionaryPage;
    if (!page) throw damaged('a column lacks its dictionary');
    this.dictionary ??= readValues(page.content().values, 'PLAIN', page.count, this.element);
    return this.dictionary;
  }
}

function countOf(level: number, levels: Uint8Array): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) if (levels[index] === level) count++;
  return count;
}

/** `end` is where the row ends in a chunk that may hold others before it. */
export function checkRowSize(end: number): void {
  if (end <= LONGEST_RECORD_BYTES + CHUNK_BYTES) return;
  const limit = formatSize(LONGEST_RECORD_BYTES);
  throw new BadText(`a row is longer than ${limit}. Store so long a document as a file of its own.`);
}
