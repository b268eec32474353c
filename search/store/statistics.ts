// Each document's length and norms, from the postings. Squares are added in term order, as `tfidf` adds them.
import { setImmediate } from 'node:timers/promises';
import { SCHEME_NAMES, SCHEMES } from '../../lib/weights.ts';
import type { PagedReader, PagedWriter } from './paged-file.ts';
import { PostingsDecoder } from './postings-decoder.ts';
import { entryCount, readEntry } from './table.ts';

const schemes = SCHEME_NAMES.map((name) => SCHEMES[name]);

/** A document's sums lie side by side: its length, then one for each scheme. */
const COLUMNS = 1 + schemes.length;
const TABLED_TFS = 8;
const TERMS_AT_ONCE = 4096;
const MOST_TABLES = 4096;

/** A cosine does not change when a vector is scaled, so the scheme that divides by the length is given 1. */
function addend(column: number, tf: number, documentCount: number, df: number): number {
  if (column === 0) return tf;
  const weight = schemes[column - 1].tf(tf, 1) * schemes[column - 1].idf(documentCount, df);
  return weight * weight;
}

/** The sums of a range of documents. */
class Sums {
  readonly values: Float64Array;
  first = 0;
  prefetched = 0;
  /** By df: what each small tf adds to each column. */
  private readonly tables = new Map<number, Float64Array>();

  constructor(
    rangeSize: number,
    private readonly documentCount: number,
  ) {
    this.values = new Float64Array(rangeSize * COLUMNS);
  }

  add({ documents, tfs }: PostingsDecoder, count: number, df: number): void {
    const { values, first } = this;
    const table = this.tables.get(df) ?? this.tabulate(df);
    this.prefetch(documents, count);
    for (let index = 0; index < count; index++) {
      const row = (documents[index] - first) * COLUMNS;
      if (row < 0 || row >= values.length) continue;
      const tf = tfs[index];
      if (tf >= TABLED_TFS) this.addRare(row, tf, df);
      else for (let column = 0; column < COLUMNS; column++) values[row + column] += table[tf * COLUMNS + column];
    }
  }

  /** In so short a loop the processor waits for many rows at once. The sum only keeps the loop from being dropped. */
  private prefetch(documents: Int32Array, count: number): void {
    const { values, first } = this;
    let sum = 0;
    for (let index = 0; index < count; index++) {
      const row = (documents[index] - first) * COLUMNS;
      if (row >= 0 && row < values.length) sum += values[row] + values[row + COLUMNS - 1];
    }
    this.prefetched = sum;
  }

  private addRare(row: number, tf: number, df: number): void {
    for (let column = 0; column < COLUMNS; column++)
      this.values[row + column] += addend(column, tf, this.documentCount, df);
  }

  private tabulate(df: number): Float64Array {
    if (this.tables.size === MOST_TABLES) this.tables.clear();
    const table = new Float64Array(TABLED_TFS * COLUMNS).map((_, index) =>
      addend(index % COLUMNS, Math.floor(index / COLUMNS), this.documentCount, df),
    );
    this.tables.set(df, table);
    return table;
  }
}

/** Reads the postings once for each range of documents that fits the memory. Returns the total of the lengths. */
export async function writeStatistics(
  source: { termTable: PagedReader; postings: PagedReader; documentCount: number },
  columns: PagedWriter[],
  memoryBytes: number,
): Promise<number> {
  const { termTable, documentCount } = source;
  const decoder = new PostingsDecoder(source.postings);
  const rangeSize = Math.min(documentCount, Math.ceil(memoryBytes / (8 * (COLUMNS + 2))));
  const sums = new Sums(rangeSize, documentCount);
  function addTerms(from: number, to: number): void {
    for (let term = from; term < to; term++) {
      const entry = readEntry(termTable, term);
      decoder.open(entry);
      for (let count = decoder.next(); count > 0; count = decoder.next()) sums.add(decoder, count, entry.count);
    }
  }

  let words = 0;
  for (; sums.first < documentCount; sums.first += rangeSize) {
    for (let term = 0; term < entryCount(termTable); term += TERMS_AT_ONCE) {
      addTerms(term, Math.min(entryCount(termTable), term + TERMS_AT_ONCE));
      // Lets a signal through.
      await setImmediate();
    }
    const size = Math.min(rangeSize, documentCount - sums.first);
    const lengths = new Uint32Array(size).map((_, row) => sums.values[row * COLUMNS]);
    words += lengths.reduce((total, length) => total + length, 0);
    columns[0].write(Buffer.from(lengths.buffer));
    const norms = new Float64Array(size);
    for (let column = 1; column < COLUMNS; column++) {
      for (let row = 0; row < size; row++) norms[row] = Math.sqrt(sums.values[row * COLUMNS + column]);
      columns[column].write(Buffer.from(norms.buffer));
    }
    sums.values.fill(0);
  }
  return words;
}
