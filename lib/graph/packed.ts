// The resident plan moves the graph in few lines, so that the shuffle costs nearly nothing:
//
//   graph TAB position TAB first TAB edges TAB weights TAB name TAB name …
//
// A mapper numbers nodes for itself. The names are those that are new since its last line, from number `first` on.
// Edges are pairs of 32-bit numbers and weights are doubles, in base64.
import { withRoom } from '../bytes/arrays.ts';
import { Names } from '../bytes/names.ts';
import { Span } from '../bytes/span.ts';
import type { Fields } from '../records/fields.ts';
import { risingKey } from '../records/sortable.ts';
import type { Task } from '../task/program.ts';
import type { GraphSink } from './read.ts';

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

  endLine(): void {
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

export interface EdgeBatch {
  /** Source, target, source, target… */
  ends: Int32Array;
  weights: Float64Array;
}

/** Reads packed lines in order, and gives their edges under one numbering. */
export class GraphUnpacker {
  readonly names = new Names();
  private fromLocal = new Int32Array(0);

  /** `line` stands after the first field. */
  read(line: Fields): EdgeBatch {
    line.field();
    let local = line.number();
    const ends = new Int32Array(decoded(line));
    const weights = new Float64Array(decoded(line));
    for (; line.hasMore; local++) {
      this.fromLocal = withRoom(this.fromLocal, local + 1);
      this.fromLocal[local] = this.names.numberOf(line.field());
    }
    const { fromLocal } = this;
    for (let index = 0; index < ends.length; index++) ends[index] = fromLocal[ends[index]];
    return { ends, weights };
  }
}

/** An empty last field is dropped as Hadoop's trailing TAB, so a missing one is empty. */
function decoded(line: Fields): ArrayBuffer {
  const text = line.hasMore ? line.field().toString() : '';
  const buffer = new ArrayBuffer(Buffer.byteLength(text, 'base64'));
  Buffer.from(buffer).write(text, 'base64');
  return buffer;
}
