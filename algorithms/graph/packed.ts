// The resident plan moves the graph in few lines, so that the shuffle costs nearly nothing:
//
//   graph TAB position TAB first TAB edges TAB weights TAB name TAB name …
//
// A mapper numbers nodes for itself. The names are those that are new since its last line, from number `first` on.
// Edges are pairs of 32-bit numbers and weights are doubles, in base64.

import type { GraphSink } from '../../formats/graphs/read.ts';
import { withRoom } from '../../lib/bytes/arrays.ts';
import { NameBatch, Names } from '../../lib/bytes/names.ts';
import { Span } from '../../lib/bytes/span.ts';
import type { Fields } from '../../lib/records/fields.ts';
import { risingKey } from '../../lib/records/number-text.ts';
import type { Task } from '../../lib/task/program.ts';
import { shared } from './flow-threads.ts';

export const PACKED_LINE = 'graph TAB position TAB first TAB edges TAB weights TAB name TAB name …';

const EDGES_IN_LINE = 4096;

export class GraphPacker implements GraphSink {
  readonly names = new Names();
  /** Where the task's input starts. */
  position = '';
  private namesWritten = 0;
  private lineCount = 0;
  private edgeCount = 0;
  private readonly edgeBytes = new Span(8 * EDGES_IN_LINE);
  private readonly weightBytes = new Span(8 * EDGES_IN_LINE);

  constructor(
    private readonly task: Task,
    private readonly isWeighted: boolean,
  ) {}

  edge(source: number, target: number, weight: number): void {
    const at = 8 * this.edgeCount++;
    this.edgeBytes.view.setInt32(at, source, true);
    this.edgeBytes.view.setInt32(at + 4, target, true);
    if (this.isWeighted) this.weightBytes.view.setFloat64(at, weight, true);
    if (this.edgeCount === EDGES_IN_LINE) this.flush();
  }

  endBatch(): void {
    if (this.names.size - this.namesWritten >= EDGES_IN_LINE) this.flush();
    if (this.names.bytesNeeded < this.task.memoryBytes) return;
    this.flush();
    this.names.clear();
    this.namesWritten = 0;
  }

  flush(): void {
    const { names, edgeBytes, weightBytes } = this;
    const { out } = this.task;
    if (this.edgeCount === 0 && this.namesWritten === names.size) return;
    edgeBytes.end = 8 * this.edgeCount;
    weightBytes.end = this.isWeighted ? edgeBytes.end : 0;
    out
      .text('graph')
      .text(this.position + risingKey(this.lineCount++))
      .number(this.namesWritten);
    out.base64(edgeBytes).base64(weightBytes);
    for (; this.namesWritten < names.size; this.namesWritten++) out.field(names.text(this.namesWritten));
    out.endLine();
    this.edgeCount = 0;
  }
}

export interface Edges {
  count: number;
  /** Source, target, source, target… */
  ends: Int32Array;
  /** Empty unless the graph is weighted. */
  weights: Float64Array;
}

/** Reads packed lines in order, and gathers their edges under one numbering. */
export class GraphUnpacker {
  readonly names = new Names();
  readonly edges: Edges;
  private readonly batch = new NameBatch();
  private fromLocal = new Int32Array(0);

  /** There is room for one line beyond `capacity` edges. Memory is taken only as it is filled. */
  constructor(capacity: number, isWeighted: boolean) {
    const room = capacity + EDGES_IN_LINE;
    this.edges = { count: 0, ends: shared(Int32Array, 2 * room), weights: new Float64Array(isWeighted ? room : 0) };
  }

  /** `line` stands after the first field. */
  read(line: Fields): void {
    const { edges, batch } = this;
    line.field();
    const firstLocal = line.number();
    const added = decodeInto(edges.ends, 8 * edges.count, line) / 8;
    decodeInto(edges.weights, 8 * edges.count, line);
    for (batch.clear(); line.hasMore; ) {
      const name = line.field();
      batch.add(name, name.start, name.end);
    }
    this.fromLocal = withRoom(this.fromLocal, firstLocal + batch.size);
    this.fromLocal.set(this.names.numbersOf(batch), firstLocal);
    renumber(edges.ends.subarray(2 * edges.count, 2 * (edges.count + added)), this.fromLocal);
    edges.count += added;
  }
}

function renumber(ends: Int32Array, numbers: Int32Array): void {
  for (let index = 0; index < ends.length; index++) ends[index] = numbers[ends[index]];
}

/** An empty last field is dropped as Hadoop's trailing TAB, so a missing one is empty. Returns the count of bytes. */
function decodeInto({ buffer }: Int32Array | Float64Array, at: number, line: Fields): number {
  if (!line.hasMore) return 0;
  const { bytes, start, end } = line.field();
  return start === end
    ? 0
    : Buffer.from(buffer, at, 8 * EDGES_IN_LINE).write(bytes.toString('latin1', start, end), 'base64');
}
