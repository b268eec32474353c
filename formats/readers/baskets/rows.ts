// What the readers of SPMF and ARFF share: lines in, and a row of CSV out for each basket.
import type { AsyncChunks } from '../../../lib/bytes/files.ts';
import { InputError } from '../../../lib/errors.ts';
import { LineSplitter, withFinalLineEnd } from '../../../lib/records/lines.ts';
import { formatCount, formatSize, KIB, MIB } from '../../../lib/units.ts';

const LONGEST_LINE_BYTES = 8 * MIB;
const MOST_NAMES = 1_000_000;
const MOST_NAME_BYTES = 32 * MIB;
const LONGEST_ROW_BYTES = 32 * MIB;
const BATCH_BYTES = 128 * KIB;

/** A fault in the line that is being read. */
export class BadLine extends Error {}

/** Gives each trimmed line that is not blank to `convert`, which returns the cells of a basket if the line is one. */
export async function* basketRows(
  path: string,
  chunks: AsyncChunks,
  convert: (line: string) => string[] | undefined,
): AsyncGenerator<Buffer> {
  const lines = new LineSplitter();
  const tooLong = `the line is longer than ${formatSize(LONGEST_LINE_BYTES)}. Check the file's line ends.`;
  let [number, rows] = [1, ''];
  try {
    for await (const chunk of withFinalLineEnd(chunks)) {
      for (lines.push(chunk); lines.next(); number++) {
        if (lines.line.length > LONGEST_LINE_BYTES) throw new BadLine(tooLong);
        const line = lines.line.toString().trim();
        const cells = line ? convert(line) : undefined;
        if (cells) rows += rowOf(cells);
        if (rows.length < BATCH_BYTES) continue;
        yield Buffer.from(rows);
        rows = '';
      }
      if (lines.pendingBytes > LONGEST_LINE_BYTES) throw new BadLine(tooLong);
    }
  } catch (error) {
    if (!(error instanceof BadLine)) throw error;
    yield Buffer.from(rows);
    throw new InputError(`${path}, line ${number}: ${error.message}`);
  }
  yield Buffer.from(rows);
}

/** The first cell is no item. It keeps the row of an empty basket from being blank. */
function rowOf(cells: string[]): string {
  if (cells.reduce((length, cell) => length + cell.length, 0) > LONGEST_ROW_BYTES)
    throw new BadLine(`the names in this basket take more than ${formatSize(LONGEST_ROW_BYTES)}. Shorten them.`);
  return `+,${cells.join(',')}\n`;
}

/** Makes cells of the names that a reader holds in memory, and keeps those within bounds. */
export class NameBudget {
  private count = 0;
  private bytes = 0;

  cellOf(name: string): string {
    this.bytes += name.length;
    if (++this.count > MOST_NAMES || this.bytes > MOST_NAME_BYTES) {
      const limit = `${formatCount(MOST_NAMES)} names, or ${formatSize(MOST_NAME_BYTES)} of them`;
      throw new BadLine(`the file declares more than ${limit}. Write each basket as a line of its items instead.`);
    }
    const plain = name.replace(/[\r\n]/g, ' ');
    return /[",]/.test(plain) ? `"${plain.replaceAll('"', '""')}"` : plain;
  }
}
