// Edge lists and adjacency lists as people have them.
import { withRoom } from '../bytes/arrays.ts';
import type { Names } from '../bytes/names.ts';
import { Span } from '../bytes/span.ts';
import { BadRecord } from '../documents/form.ts';
import { withPlaceOfFault } from '../documents/read.ts';
import { readRecordLines } from '../documents/record-lines.ts';
import { excerpt } from '../errors.ts';
import { HEAD_BYTES } from '../input/sniff.ts';
import { openText } from '../input/text.ts';
import { escapeField } from '../records/escape.ts';
import type { MapTask } from '../task/program.ts';
import { parseWeight } from '../units.ts';
import { type Dialect, findDialect, isComment, splitFields } from './dialect.ts';
import type { GraphOptions } from './options.ts';

export interface GraphSink {
  /** The reader numbers each node here, escaped as a field. */
  names: Names;
  edge(source: number, target: number, weight: number): void;
  /** The names may be cleared here. */
  endLine(): void;
}

const ORDINARY = 0;
const SEPARATOR = 1;
/** A line with such a byte is decoded and read as a string. */
const SPECIAL = 2;

/** A line's fields, escaped, as ranges of `text`. */
class LineFields {
  count = 0;
  text = new Span();
  bounds = new Int32Array(16);
  private readonly kinds = new Uint8Array(256);
  private readonly isSpaced: boolean;
  private readonly rewritten = new Span();

  constructor(private readonly separators: string) {
    this.isSpaced = separators.includes(' ');
    this.kinds.fill(SPECIAL, 0, 0x21);
    // The lead bytes are those of Unicode's spaces.
    for (const byte of [0x22, 0x5c, 0xc2, 0xe1, 0xe2, 0xe3, 0xef]) this.kinds[byte] = SPECIAL;
    for (const separator of separators) this.kinds[separator.charCodeAt(0)] = SEPARATOR;
  }

  /** A comment has no fields. */
  read(line: Span, lineInPiece: number): void {
    const { bytes, start, end } = line;
    const { kinds, isSpaced } = this;
    this.text = line;
    this.count = 0;
    if (bytes[start] === 0x23 || bytes[start] === 0x25) return;
    for (let at = start, from = start; at <= end; at++) {
      const kind = at === end ? SEPARATOR : kinds[bytes[at]];
      if (kind === ORDINARY) continue;
      if (kind === SPECIAL || at === start) {
        this.readAsString(line.toString(), lineInPiece);
        return;
      }
      if (at > from || !isSpaced) this.add(from, at);
      from = at + 1;
    }
  }

  isEmpty(field: number): boolean {
    return field >= this.count || this.bounds[2 * field] === this.bounds[2 * field + 1];
  }

  string(field: number): string {
    return field < this.count
      ? this.text.bytes.toString('utf8', this.bounds[2 * field], this.bounds[2 * field + 1])
      : '';
  }

  private add(start: number, end: number): void {
    this.bounds = withRoom(this.bounds, 2 * this.count + 2);
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }

  private readAsString(line: string, lineInPiece: number): void {
    const { rewritten } = this;
    this.text = rewritten;
    this.count = 0;
    if (isComment(line)) return;
    const fields = splitFields(line, this.separators);
    if (!fields)
      throw new BadRecord(lineInPiece, `a quote in ${excerpt(line)} is never closed. Close it on the same line.`);
    if (line.includes('\0'))
      throw new BadRecord(lineInPiece, 'a name holds a zero byte. Is this text, and is --encoding right?');
    rewritten.clear();
    for (const field of fields.some(Boolean) ? fields : []) {
      const start = rewritten.end;
      rewritten.appendText(escapeField(field));
      this.add(start, rewritten.end);
    }
  }
}

export async function readGraph(task: MapTask, options: GraphOptions, sink: GraphSink): Promise<void> {
  const { reporter } = task;
  for await (const piece of task.pieces) {
    const text = await openText(piece, reporter, options.encoding);
    if (!text) continue;
    const head = text.head();
    const dialect = findDialect(head, Buffer.byteLength(head) < HEAD_BYTES / 4 || !head.includes('\n'), options);
    const { path } = piece.file;
    if (piece.start === 0 && piece.file.index === 0)
      reporter.note(`names are separated by ${dialect.separator}s (--separator)`);
    if (piece.start === 0 && dialect.header)
      reporter.note(`${path}: ${excerpt(dialect.header)} is taken as a header (--header)`);

    const reader = new LineReader(dialect, options, sink);
    const headerLines = dialect.headerLines - text.linesAbove();
    await withPlaceOfFault(piece, () =>
      readRecordLines(text, (line, lineInPiece) => {
        if (lineInPiece >= headerLines) reader.read(line, lineInPiece);
      }),
    );
    reporter.count('lines with ignored columns', reader.widerLines);
    if (reader.widerLines > 0) {
      const hint = options.weighted ? '' : '; --weighted reads weights, and --graph adjacency reads more neighbours';
      reporter.note(`${path}: columns after the ${options.weighted ? 'weight' : 'two names'} are ignored${hint}`);
    }
  }
}

class LineReader {
  widerLines = 0;
  private readonly fields: LineFields;

  constructor(
    private readonly dialect: Dialect,
    private readonly options: GraphOptions,
    private readonly sink: GraphSink,
  ) {
    this.fields = new LineFields(dialect.separators);
  }

  read(line: Span, lineInPiece: number): void {
    this.fields.read(line, lineInPiece);
    if (this.fields.count === 0) return;
    const problem = this.options.graph === 'adjacency' ? this.readNeighbours() : this.readEdge();
    if (problem) throw new BadRecord(lineInPiece, `${excerpt(line.toString())} ${problem}`);
    this.sink.endLine();
  }

  private readNeighbours(): string | undefined {
    const { fields } = this;
    if (fields.isEmpty(0)) return 'does not start with a node.';
    const source = this.node(0);
    for (let field = 1; field < fields.count; field++)
      if (!fields.isEmpty(field)) this.link(source, this.node(field), 1);
    return undefined;
  }

  private readEdge(): string | undefined {
    const { fields, options } = this;
    const { columns, separator, width } = this.dialect;
    if (fields.isEmpty(columns.source) || fields.isEmpty(columns.target)) {
      return `is not two names separated by a ${separator}. Pass --separator for another, or --graph adjacency for lone nodes.`;
    }
    if (fields.count > 3 && fields.count > width && !fields.isEmpty(fields.count - 1)) {
      return `has ${fields.count} columns, unlike the first edge. Put names that hold a ${separator} in double quotes, or pass --graph adjacency.`;
    }
    const weight = options.weighted ? parseWeight(fields.string(columns.weight)) : 1;
    if (Number.isNaN(weight))
      return `has no weight in column ${columns.weight + 1}. Give a number of 0 or more, with no separator for thousands.`;
    if (!fields.isEmpty(options.weighted ? 3 : 2)) this.widerLines++;
    this.link(this.node(columns.source), this.node(columns.target), weight);
    return undefined;
  }

  private node(field: number): number {
    const { text, bounds } = this.fields;
    return this.sink.names.numberOf(text, bounds[2 * field], bounds[2 * field + 1]);
  }

  private link(source: number, target: number, weight: number): void {
    this.sink.edge(source, target, weight);
    if (this.options.undirected && source !== target) this.sink.edge(target, source, weight);
  }
}
