// Edge lists and adjacency lists as people have them.
import { withRoom } from '../../lib/bytes/arrays.ts';
import { NAMES_IN_BATCH, NameBatch, type Names } from '../../lib/bytes/names.ts';
import { type Span, sharedLength } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { MapTask } from '../../lib/task/program.ts';
import { parseWeight } from '../../lib/units.ts';
import { BadRecord, type RecordText, readText } from '../input/read-text.ts';
import { LineFields } from '../tables/line-fields.ts';
import { readRows } from '../tables/rows.ts';
import { COMMENT_MARKS, type Dialect, findDialect } from './dialect.ts';
import type { GraphOptions } from './options.ts';

export interface GraphSink {
  /** The reader numbers each node here, escaped as a field. */
  names: Names;
  edge(source: number, target: number, weight: number): void;
  /** The names may be cleared here. */
  endBatch(): void;
}

export async function readGraph(task: MapTask, options: GraphOptions, sink: GraphSink): Promise<void> {
  const { reporter } = task;
  for await (const piece of task.pieces)
    await readText(piece, reporter, { ...options, wants: 'graph' }, (text) => readPiece(piece, text));

  async function readPiece(piece: Piece, text: RecordText): Promise<void> {
    const dialect = findDialect(text.head(), options);
    const { path } = piece.file;
    if (piece.start === 0 && piece.file.index === 0)
      reporter.note(`names are separated by ${dialect.separator}s (--separator)`);
    if (piece.start === 0 && dialect.header)
      reporter.note(`${path}: ${excerpt(dialect.header)} is taken as a header (--header)`);

    const reader = new LineReader(dialect, options, sink);
    const headerLines = dialect.headerLines - text.linesAbove();
    await readRows(text, { ...dialect, headerLines, isMultiline: options.multiline }, (line, lineInPiece) =>
      reader.read(line, lineInPiece),
    );
    reader.flush();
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
  private readonly batch = new NameBatch();
  /** The edges whose names wait in the batch: the places of source and target there, and the weight. */
  private waiting = new Float64Array(0);
  private waitingEnd = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly options: GraphOptions,
    private readonly sink: GraphSink,
  ) {
    this.fields = new LineFields(dialect.separators, COMMENT_MARKS);
  }

  read(line: Span, lineInPiece: number): void {
    this.fields.read(line, lineInPiece);
    if (this.fields.count === 0) return;
    const problem = this.options.graph === 'adjacency' ? this.readNeighbours() : this.readEdge();
    if (problem) throw new BadRecord(lineInPiece, `${excerpt(line.toString())} ${problem}`);
    if (this.batch.size >= NAMES_IN_BATCH) this.flush();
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
    this.link(this.source(columns.source), this.node(columns.target), weight);
    return undefined;
  }

  /** Most edge lists are grouped by source, so its name is often in the batch already. */
  private source(field: number): number {
    const { text, bounds } = this.fields;
    const { batch, waiting, waitingEnd } = this;
    if (waitingEnd === 0) return this.node(field);
    const last = waiting[waitingEnd - 3] | 0;
    const start = bounds[2 * field];
    const length = bounds[2 * field + 1] - start;
    const isSame =
      batch.starts[last + 1] - batch.starts[last] === length &&
      sharedLength(text.view, start, batch.text.view, batch.starts[last], length) === length;
    return isSame ? last : this.node(field);
  }

  /** Returns the name's place in the batch. */
  private node(field: number): number {
    const { text, bounds } = this.fields;
    this.batch.add(text, bounds[2 * field], bounds[2 * field + 1]);
    return this.batch.size - 1;
  }

  private link(source: number, target: number, weight: number): void {
    this.waiting = withRoom(this.waiting, this.waitingEnd + 3);
    this.waiting[this.waitingEnd++] = source;
    this.waiting[this.waitingEnd++] = target;
    this.waiting[this.waitingEnd++] = weight;
  }

  flush(): void {
    const { sink, waiting, waitingEnd } = this;
    const numbers = sink.names.numbersOf(this.batch);
    for (let at = 0; at < waitingEnd; at += 3) {
      const source = numbers[waiting[at]];
      const target = numbers[waiting[at + 1]];
      sink.edge(source, target, waiting[at + 2]);
      if (this.options.undirected && source !== target) sink.edge(target, source, waiting[at + 2]);
    }
    this.batch.clear();
    this.waitingEnd = 0;
    sink.endBatch();
  }
}
