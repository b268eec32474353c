// What the readers of all graph formats write to.
import { withRoom } from '../../lib/bytes/arrays.ts';
import { NAMES_IN_BATCH, NameBatch, type Names } from '../../lib/bytes/names.ts';
import { Span, sharedLength } from '../../lib/bytes/span.ts';
import type { Piece } from '../../lib/task/piece.ts';
import type { Reporter } from '../../lib/task/reporter.ts';
import type { RecordText } from '../input/read-text.ts';
import type { Row } from '../tables/row.ts';
import type { GraphOptions } from './options.ts';

export interface GraphSink {
  /** The reader numbers each node here, escaped as a field. That includes nodes with no edge. */
  names: Names;
  edge(source: number, target: number, weight: number): void;
  /** The names may be cleared here. */
  endBatch(): void;
}

/** A piece of a graph file, while it is read. */
export interface GraphFile {
  piece: Piece;
  text: RecordText;
  options: GraphOptions;
  links: Links;
  reporter: Reporter;
  /** These two follow the file's name, and are said by its first piece alone. */
  note(message: string): void;
  warn(message: string): void;
}

/** The source's and the target's places in the batch, the weight, and whether it goes both ways. */
const EDGE_LENGTH = 4;

/** Gathers names, so that they are looked up in batches. A name is known by its place in the batch, until `endRow`. */
export class Links {
  private readonly batch = new NameBatch();
  private readonly spelled = new Span();
  private waiting = new Float64Array(0);
  private waitingEnd = 0;

  constructor(
    private readonly sink: GraphSink,
    private readonly options: Pick<GraphOptions, 'directed' | 'undirected'>,
  ) {}

  node(text: Span, start: number, end: number): number {
    this.batch.add(text, start, end);
    return this.batch.size - 1;
  }

  cell(row: Row, column: number): number {
    return this.node(row.text, row.start(column), row.end(column));
  }

  /** The name is already escaped. */
  named(name: string): number {
    const { spelled } = this;
    spelled.clear();
    spelled.appendText(name);
    return this.node(spelled, 0, spelled.end);
  }

  /** Most edge lists are grouped by source, so its name is often in the batch already. */
  sourceCell(row: Row, column: number): number {
    const { batch, waiting, waitingEnd } = this;
    if (waitingEnd === 0) return this.cell(row, column);
    const last = waiting[waitingEnd - EDGE_LENGTH] | 0;
    const start = row.start(column);
    const length = row.end(column) - start;
    const isSame =
      batch.starts[last + 1] - batch.starts[last] === length &&
      sharedLength(row.text.view, start, batch.text.view, batch.starts[last], length) === length;
    return isSame ? last : this.node(row.text, start, start + length);
  }

  /** `isUndirected` is the file's word, which the options override. */
  link(source: number, target: number, weight: number, isUndirected: boolean): void {
    const at = this.waitingEnd;
    this.waitingEnd += EDGE_LENGTH;
    if (this.waitingEnd > this.waiting.length) this.waiting = withRoom(this.waiting, this.waitingEnd);
    const { waiting } = this;
    waiting[at] = source;
    waiting[at + 1] = target;
    waiting[at + 2] = weight;
    waiting[at + 3] = isUndirected ? 1 : 0;
  }

  endRow(): void {
    if (this.batch.size >= NAMES_IN_BATCH) this.flush();
  }

  flush(): void {
    const { sink, waiting, waitingEnd } = this;
    const { directed, undirected } = this.options;
    const numbers = sink.names.numbersOf(this.batch);
    for (let at = 0; at < waitingEnd; at += EDGE_LENGTH) {
      const source = numbers[waiting[at] | 0];
      const target = numbers[waiting[at + 1] | 0];
      sink.edge(source, target, waiting[at + 2]);
      const goesBack = undirected || (waiting[at + 3] === 1 && !directed);
      if (goesBack && source !== target) sink.edge(target, source, waiting[at + 2]);
    }
    this.batch.clear();
    this.waitingEnd = 0;
    sink.endBatch();
  }
}

export const WEIGHT_REMEDY = 'Give a number of 0 or more, with no separator for thousands.';

/** For a note on a file that has a word on direction. */
export function describeDirection(isUndirected: boolean, { directed, undirected }: GraphOptions): string {
  if (isUndirected && directed) return 'undirected, but each edge goes one way, as asked';
  if (!isUndirected && undirected) return 'directed, but each edge goes both ways, as asked';
  return isUndirected ? 'undirected (--directed)' : 'directed (--undirected)';
}

export function noteUnusedWeights({ options, note }: GraphFile): void {
  if (!options.weighted) note('its weights are ignored; --weighted reads them');
}
