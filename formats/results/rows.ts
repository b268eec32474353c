// `--format`: a result with named columns and no backslash escapes, for other programs to open.
import { CHUNK_BYTES, type Chunks } from '../../lib/bytes/files.ts';
import { LF, Span } from '../../lib/bytes/span.ts';
import { COLUMN_TYPES, RESULT_FORMATS, type ResultLayout } from '../../lib/columns.ts';
import { InputError } from '../../lib/errors.ts';
import { kernelCode } from '../../lib/kernels/code.ts';
import { Kernel } from '../../lib/kernels/kernel.ts';

/** In JSON, a control character takes six bytes. */
const MOST_GROWTH = 6;
/** As in the kernel. */
const COLUMN_BYTES = 32;
/** Its label, and its quotes or brackets. */
const MOST_BYTES_AROUND_CELL = COLUMN_BYTES + 8;

const SEPARATORS = { tsv: '\t', csv: ',' };

/** The lines must be fed in order. What it yields is valid until it is fed again. */
export class RowFormatter {
  readonly header: Buffer;
  private readonly unread = new Span();
  private kernel: Kernel<'rewrite', 'lines' | 'rows' | 'cell' | 'columns'>;
  private roomBytes = 2 * CHUNK_BYTES;

  constructor(private readonly layout: ResultLayout) {
    const { format, columns } = layout;
    this.header = Buffer.from(format === 'jsonl' ? '' : `${Object.keys(columns).join(SEPARATORS[format])}\n`);
    this.kernel = this.startKernel();
  }

  /** Yields the rows of the lines that end in this chunk. */
  *feed(chunk: Buffer): Generator<Buffer> {
    const { unread } = this;
    for (let from = 0; from < chunk.length; from += CHUNK_BYTES) {
      const piece = chunk.subarray(from, from + CHUNK_BYTES);
      const wholeBytes = piece.lastIndexOf(LF) + 1;
      if (wholeBytes > 0) {
        yield this.rewrite(unread.content(), piece.subarray(0, wholeBytes));
        unread.clear();
      }
      unread.appendChunk(piece.subarray(wholeBytes));
    }
  }

  private rewrite(start: Buffer, rest: Buffer): Buffer {
    const length = start.length + rest.length;
    if (length > this.roomBytes) {
      this.roomBytes = length + CHUNK_BYTES;
      this.kernel = this.startKernel();
    }
    const { kernel } = this;
    kernel.memory.bytes.set(rest, kernel.load('lines', start));
    const end = kernel.run.rewrite(length);
    if (end > 0) return kernel.read('rows', end);
    const names = Object.keys(this.layout.columns).join(', ');
    throw new InputError(`a line does not have one field for each of the columns ${names}.`);
  }

  private startKernel(): typeof this.kernel {
    const { format, columns } = this.layout;
    const entries = Object.entries(columns);
    const mostCells = CHUNK_BYTES + entries.length;
    const regions = {
      lines: this.roomBytes,
      rows: MOST_GROWTH * this.roomBytes + MOST_BYTES_AROUND_CELL * mostCells,
      cell: 3 * this.roomBytes,
      columns: COLUMN_BYTES * entries.length,
    };
    const imports = { format: RESULT_FORMATS.indexOf(format), columnCount: entries.length };
    const kernel: typeof this.kernel = new Kernel(kernelCode('result-rows'), regions, imports);
    for (const [index, [name, type]] of entries.entries()) {
      const label = format === 'jsonl' ? `${index === 0 ? '{' : ','}"${name}":` : index === 0 ? '' : SEPARATORS[format];
      const column = [COLUMN_TYPES.indexOf(type), label.length, ...Buffer.from(label)];
      kernel.memory.bytes.set(column, kernel.at.columns + COLUMN_BYTES * index);
    }
    return kernel;
  }
}

export function* formatRows(lines: Chunks, layout: ResultLayout): Generator<Buffer> {
  const formatter = new RowFormatter(layout);
  yield formatter.header;
  for (const chunk of lines) yield* formatter.feed(chunk);
}
