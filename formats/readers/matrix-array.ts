// A dense Matrix Market file lists its entries column by column, so a task cannot start in the middle of it.
import { excerpt, InputError } from '../../lib/errors.ts';
import { peek } from '../input/chunks.ts';
import type { ReaderInput } from '../input/format.ts';
import { contentLines, faultAt, RecordWriter } from './graph/records.ts';

export default async function* readMatrixArray({ path, chunks: whole }: ReaderInput): AsyncGenerator<Buffer> {
  const { head, chunks } = await peek(whole, 200);
  const banner = head.toString().split('\n')[0].toLowerCase();
  const isUndirected = /symmetric|hermitian/.test(banner);
  const isSkew = banner.includes('skew');
  const cellCount = banner.includes('complex') ? 2 : 1;
  // Only the lower triangle of a symmetric matrix is stored.
  const firstRow = (column: number) => (isUndirected ? column + Number(isSkew) : 1);
  const out = new RecordWriter();
  out.write({ isUndirected, attributes: isSkew || cellCount > 1 ? [] : ['weight'] });

  let size: number | undefined;
  let [row, column] = [firstRow(1), 1];
  const isComplete = () => size !== undefined && (column > size || row > size);
  for await (const lines of contentLines(chunks, path)) {
    for (const { text, number } of lines) {
      const cells = text.split(/\s+/);
      if (size === undefined) {
        if (!/^(\d+)\s+\1$/.test(text))
          throw faultAt(
            path,
            number,
            `${excerpt(text)} is not the size of a square matrix, as a graph has. Name another file.`,
          );
        size = Number(cells[0]);
        continue;
      }
      if (isComplete()) throw faultAt(path, number, 'there are more entries than the size line declares. Correct it.');
      if (cells.length !== cellCount || cells.some((cell) => Number.isNaN(Number(cell))))
        throw faultAt(path, number, `${excerpt(text)} is not one entry of the matrix. Put each on a line of its own.`);
      if (cells.some((cell) => Number(cell) !== 0)) out.write([String(row), String(column), isUndirected, cells[0]]);
      if (++row > size) row = firstRow(++column);
    }
    yield out.take();
  }
  if (!isComplete())
    throw new InputError(`${path} has fewer entries than it declares, so it is cut short. Copy it again.`);
  for (let node = 1; node <= (size as number); node++) out.write([String(node)]);
  yield out.take();
}
