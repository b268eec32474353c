// A table says where each term or document lies in two other files. A row is two ends, of six bytes each, and a
// count of four. An entry starts where the one before it ends, and a first row of zeros spares a special case.
import type { PagedReader, PagedWriter, Section } from './paged-file.ts';

const ROW_BYTES = 16;

export type { Term as Entry } from './contents.ts';

export interface Row {
  /** In the file of terms, or of ids. */
  nameStart: number;
  nameEnd: number;
  /** In the file of postings, or of texts. */
  dataStart: number;
  dataEnd: number;
  /** A term's df. In a segment, how many bytes of a document's label are its id. */
  count: number;
}

const row = Buffer.alloc(ROW_BYTES);

export function writeRow(table: PagedWriter, nameEnd: number, dataEnd: number, count = 0): void {
  row.writeUIntLE(nameEnd, 0, 6);
  row.writeUIntLE(dataEnd, 6, 6);
  row.writeUInt32LE(count, 12);
  table.write(row);
}

export function entryCount(table: { bytes: number }): number {
  return table.bytes / ROW_BYTES - 1;
}

/** Gives each entry's count in turn. */
export function countReader(table: PagedReader): () => number {
  const chunks = table.chunks(ROW_BYTES);
  let rows: Buffer = Buffer.alloc(0);
  let at = 0;
  return () => {
    if (at === rows.length) [rows, at] = [chunks.next().value, 0];
    at += ROW_BYTES;
    return rows.readUInt32LE(at - 4);
  };
}

export function readRow(table: Section, index: number): Row {
  const rows = table.read(index * ROW_BYTES, (index + 2) * ROW_BYTES);
  return {
    nameStart: rows.readUIntLE(0, 6),
    dataStart: rows.readUIntLE(6, 6),
    nameEnd: rows.readUIntLE(ROW_BYTES, 6),
    dataEnd: rows.readUIntLE(ROW_BYTES + 6, 6),
    count: rows.readUInt32LE(ROW_BYTES + 12),
  };
}
