// Each document's length and norms, from the postings. Squares are added in term order, as `tfidf` adds them.
import { setImmediate } from 'node:timers/promises';
import { SCHEME_NAMES, SCHEMES } from '../../lib/weights.ts';
import type { PagedReader, PagedWriter } from './paged-file.ts';
import { PostingsDecoder } from './postings-decoder.ts';
import { entryCount, readEntry } from './table.ts';

const schemes = SCHEME_NAMES.map((name) => SCHEMES[name]);

/** A document's sums lie side by side: its length, then one for each scheme. */
const COLUMNS = 1 + schemes.length;
const TABLED_TFS = 64;

/** A cosine does not change when a vector is scaled, so the scheme that divides by the length is given 1. */
const tfWeights = Float64Array.from({ length: TABLED_TFS * COLUMNS }, (_, index) => {
  return schemes[(index % COLUMNS) - 1]?.tf(Math.floor(index / COLUMNS), 1) ?? 0;
});

/** Reads the postings once for each range of documents that fits the memory. Returns the total of the lengths. */
export async function writeStatistics(
  source: { termTable: PagedReader; postings: PagedReader; documentCount: number },
  columns: PagedWriter[],
  memoryBytes: number,
): Promise<number> {
  const { termTable, documentCount } = source;
  const decoder = new PostingsDecoder(source.postings);
  const rangeSize = Math.min(documentCount, Math.ceil(memoryBytes / (8 * (COLUMNS + 1))));
  const sums = new Float64Array(rangeSize * COLUMNS);
  const column = new Float64Array(rangeSize);
  const idfs = new Float64Array(COLUMNS);
  let words = 0;
  for (let first = 0; first < documentCount; first += rangeSize) {
    for (let term = 0, lastDf = 0; term < entryCount(termTable); term++) {
      const entry = readEntry(termTable, term);
      if (entry.count !== lastDf)
        idfs.set(
          schemes.map(({ idf }) => idf(documentCount, entry.count)),
          1,
        );
      lastDf = entry.count;
      decoder.open(entry);
      for (let count = decoder.next(); count > 0; count = decoder.next()) addBatch(decoder, count, idfs, first, sums);
      // Lets a signal through.
      if (term % 8192 === 0) await setImmediate();
    }
    const size = Math.min(rangeSize, documentCount - first);
    columns.forEach((writer, index) => {
      for (let row = 0; row < size; row++) column[row] = sums[row * COLUMNS + index];
      if (index === 0) words += column.subarray(0, size).reduce((total, length) => total + length, 0);
      else for (let row = 0; row < size; row++) column[row] = Math.sqrt(column[row]);
      writer.write(Buffer.from(column.buffer, 0, 8 * size));
    });
    sums.fill(0);
  }
  return words;
}

function addBatch(
  { documents, tfs }: PostingsDecoder,
  count: number,
  idfs: Float64Array,
  first: number,
  sums: Float64Array,
): void {
  for (let index = 0; index < count; index++) {
    const row = (documents[index] - first) * COLUMNS;
    if (row < 0 || row >= sums.length) continue;
    const tf = tfs[index];
    sums[row] += tf;
    for (let column = 1; column < COLUMNS; column++) {
      const weight =
        (tf < TABLED_TFS ? tfWeights[tf * COLUMNS + column] : schemes[column - 1].tf(tf, 1)) * idfs[column];
      sums[row + column] += weight * weight;
    }
  }
}
