// A table says where each term or document lies in two other files or sections. A row is two ends, of six bytes each, and a
// count of four. An entry starts where the one before it ends, and a first row of zeros spares a special case.
import type { Span } from '../../lib/bytes/span.ts';
import type { Section } from './paged-file.ts';

const ROW_BYTES = 16;

export interface Row {
  /** In the file of terms, ids or labels. */
  nameStart: number;
  nameEnd: number;
  /** In the file of postings, or of texts. */
  dataStart: number;
  dataEnd: number;
  /** A term's df. In a segment, how many bytes of a document's label are its id. */
  count: number;
}

export function appendRow(table: Span, nameEnd: number, dataEnd: number, count: number): void {
  table.reserve(ROW_BYTES);
  const { bytes, end } = table;
  bytes.writeUIntLE(nameEnd, end, 6);
  bytes.writeUIntLE(dataEnd, end + 6, 6);
  table.end = bytes.writeUInt32LE(count, end + 12);
}

export function entryCount(table: { bytes: number }): number {
  return table.bytes / ROW_BYTES - 1;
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
