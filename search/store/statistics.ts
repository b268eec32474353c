// Each document's length and norms, from the postings. Squares are added in term order, as `tfidf` adds them.
import { setImmediate } from 'node:timers/promises';
import { DocumentSums, ROW_BITS } from './document-sums.ts';
import type { PagedReader, PagedWriter } from './paged-file.ts';
import { PostingsDecoder } from './postings-decoder.ts';
import { countReader } from './table.ts';

const BATCH_BYTES = 1 << 19;

/** Reads the postings once for each range of documents that fits the memory. Returns the total of the lengths. */
export async function writeStatistics(
  source: { termTable: PagedReader; postings: PagedReader; documentCount: number },
  columns: PagedWriter[],
  memoryBytes: number,
): Promise<number> {
  const { termTable, documentCount } = source;
  const decoder = new PostingsDecoder(source.postings, BATCH_BYTES);
  const rangeSize = Math.min(documentCount, Math.ceil(memoryBytes / (8 * ((1 << ROW_BITS) + 2))), 1 << 26);
  const values = new Float64Array(rangeSize << ROW_BITS);
  let words = 0;
  for (let first = 0; first < documentCount; first += rangeSize) {
    const size = Math.min(rangeSize, documentCount - first);
    const sums = new DocumentSums(values, { first, size, documentCount }, decoder, countReader(termTable));
    decoder.open({ dataStart: 0, dataEnd: source.postings.bytes });
    for (let count = decoder.next(); count > 0; count = decoder.next()) {
      sums.addBatch(count);
      // Lets a signal through.
      await setImmediate();
    }
    const lengths = new Uint32Array(size).map((_, row) => values[row << ROW_BITS]);
    words += lengths.reduce((total, length) => total + length, 0);
    columns[0].write(Buffer.from(lengths.buffer));
    const norms = new Float64Array(size);
    for (let column = 1; column < columns.length; column++) {
      for (let row = 0; row < size; row++) norms[row] = Math.sqrt(values[(row << ROW_BITS) + column]);
      columns[column].write(Buffer.from(norms.buffer));
    }
  }
  return words;
}
