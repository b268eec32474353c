// Turns the rows of a Parquet file into JSON lines, holding one page of each column at a time.
import type { FileMetaData } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { LF, Span } from '../../lib/bytes/span.ts';
import { BadText, InputError } from '../../lib/errors.ts';
import { formatSize, MIB, sum } from '../../lib/units.ts';
import type { ReaderInput, StoredFile } from '../input/format.ts';
import { appendByte } from './json/strings.ts';
import { CHUNK_BYTES } from './parquet/column.ts';
import { damaged, REWRITE, unsupported } from './parquet/faults.ts';
import { type Field, fieldsOf, objectOf } from './parquet/fields.ts';
import { pagesOf } from './parquet/pages.ts';

const LARGEST_FOOTER_BYTES = 64 * MIB;
/** The footer's length, and the signature. */
const TAIL_BYTES = 8;

export default async function* readParquet(input: ReaderInput): AsyncGenerator<Buffer> {
  const file = await input.stored();
  try {
    yield* linesOf(file, input);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall) throw error;
    // The libraries, and reads past the end of a page, throw errors of their own.
    const { message } = error instanceof BadText ? error : damaged('a part of it cannot be decoded');
    throw new InputError(`${input.path}: ${message}`, { cause: error });
  }
}

function readFooter(file: StoredFile): FileMetaData {
  const tail = file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const signature = tail.toString('latin1', 4);
  if (signature === 'PARE') throw unsupported('encryption');
  if (signature !== 'PAR1') throw damaged('it is cut short');
  const length = tail.readUInt32LE(0) + TAIL_BYTES;
  if (length > file.size) throw damaged('its footer is longer than the file');
  if (length > LARGEST_FOOTER_BYTES)
    throw new BadText(`its list of row groups is larger than ${formatSize(LARGEST_FOOTER_BYTES)}. ${REWRITE}`);
  return parquetMetadata(file.read(file.size - length, length), { geoparquet: false });
}

/** A number means a column by its place, which leaving others out would change. */
function chosen(fields: Field[], names: string[]): Field[] {
  const wanted = fields.filter(({ name }) =>
    names.some((field) => `${field}.`.toLowerCase().startsWith(`${name}.`.toLowerCase())),
  );
  const hasNumber = names.some((field) => /^\d+$/.test(field) && !wanted.some(({ name }) => name === field));
  return wanted.length === 0 || hasNumber ? fields : wanted;
}

function* linesOf(file: StoredFile, { path, listener, fields: names = [], part }: ReaderInput): Generator<Buffer> {
  const { schema, row_groups: groups } = readFooter(file);
  const all = fieldsOf(schema, (problem) => listener.warn(`${path}: ${problem}`));
  const fields = chosen(all, names);
  const columns = fields.flatMap((field) => field.columns);
  if (columns.length === 0) return;
  const writeRow = objectOf(fields);
  const rowCounts = groups.map((group) => Number(group.num_rows));
  if (!rowCounts.every((count) => count >= 0)) throw damaged('a row group has no count of rows');
  const { index, count } = part ?? { index: 0, count: 1 };
  let [from, to] = [index, index + 1].map((share) => Math.floor((sum(rowCounts) * share) / count));

  const out = new Span(2 * CHUNK_BYTES);
  for (const [place, group] of groups.entries()) {
    const rowCount = rowCounts[place];
    const [start, end] = [Math.max(0, from), Math.min(rowCount, to)];
    from -= rowCount;
    to -= rowCount;
    if (start >= end) continue;
    for (const column of columns) {
      const { meta_data: chunk, file_path: elsewhere, crypto_metadata: key } = group.columns[column.index];
      if (elsewhere || key || !chunk) throw unsupported(elsewhere ? 'columns in other files' : 'encryption');
      column.open(pagesOf(file, chunk), start);
    }
    for (let row = start; row < end; row++) {
      writeRow(out);
      appendByte(out, LF);
      if (out.end < CHUNK_BYTES) continue;
      yield Buffer.from(out.content());
      out.clear();
    }
    if (end === rowCount && columns.some((column) => column.hasEntry())) throw damaged('a column has too many values');
  }
  if (out.end > 0) yield out.content();
}
