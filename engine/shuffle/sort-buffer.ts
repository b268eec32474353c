import { CHUNK_BYTES, FileWriter, type Sink } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { clamp, MIB } from '../../lib/units.ts';
import { gather } from './frame-output.ts';
import { appendFrame, type FrameCursor, HEADER_BYTES } from './frames.ts';
import { RadixSorter, SORTER_BYTES_PER_FRAME } from './radix-sort.ts';

/** A file of sorted frames, partition after partition. Partition p lies from `offsets[p]` to `offsets[p + 1]`. */
export interface Spill {
  path: string;
  offsets: number[];
}

/** As in Hadoop, what a combiner writes is neither sorted nor partitioned again. */
export type Combiner = (sorted: FrameCursor, writeFrames: Sink) => void;

/** Sorting more at once is slower, for it misses the cache more often than merging does. */
export const LARGEST_SORT_BUFFER_BYTES = 24 * MIB;

const FRAMES_AT_ONCE = 256;
const INDEX_BYTES_PER_FRAME = 12 + SORTER_BYTES_PER_FRAME;

/** Collects a mapper's lines, and spills them partitioned and sorted whenever its memory is full. */
export class SortBuffer {
  readonly spills: Spill[] = [];
  lineCount = 0;
  private readonly data: Span;
  private readonly dataCapacity: number;
  private count = 0;
  private readonly arrivals: Int32Array;
  private readonly partitions: Int32Array;
  private readonly sorted: Int32Array;
  private readonly sorter: RadixSorter;
  private readonly outgoing = new Span(CHUNK_BYTES);

  constructor(
    private readonly partitionCount: number,
    memoryBytes: number,
    private readonly pathPrefix: string,
    private readonly combiner?: Combiner,
  ) {
    this.dataCapacity = Math.floor(0.65 * memoryBytes);
    this.data = new Span(this.dataCapacity);
    const frameCapacity = clamp(Math.floor((0.35 * memoryBytes) / INDEX_BYTES_PER_FRAME), 2, 1 << 26);
    this.arrivals = new Int32Array(frameCapacity);
    this.partitions = new Int32Array(frameCapacity);
    this.sorted = new Int32Array(frameCapacity);
    this.sorter = new RadixSorter(this.sorted);
  }

  add(line: Span, keyEnd: number, partition: number): void {
    const { data, arrivals } = this;
    if (this.count === arrivals.length || data.end + HEADER_BYTES + line.length > this.dataCapacity) this.spill();
    arrivals[this.count] = data.end;
    this.partitions[this.count++] = partition;
    appendFrame(data, line, keyEnd);
  }

  /** Call it after the last line, too. */
  spill(): void {
    if (this.count === 0) return;
    const file = new FileWriter(`${this.pathPrefix}-${this.spills.length}`);
    const offsets = [0];
    let start = 0;
    for (const end of this.groupByPartition()) {
      if (end > start) {
        this.sorter.sort(this.data.view, start, end);
        this.writePartition(new SortedFrames(this.data, this.sorted, start, end), file);
      }
      offsets.push(file.bytesWritten);
      start = end;
    }
    file.close();
    this.spills.push({ path: file.path, offsets });
    this.lineCount += this.count;
    this.count = 0;
    this.data.clear();
  }

  /** Fills `sorted` partition by partition, and returns where each ends. */
  private groupByPartition(): Int32Array {
    const { arrivals, partitions, sorted, count } = this;
    const next = new Int32Array(this.partitionCount + 1);
    for (let index = 0; index < count; index++) next[partitions[index] + 1]++;
    for (let partition = 1; partition < next.length; partition++) next[partition] += next[partition - 1];
    for (let index = 0; index < count; index++) sorted[next[partitions[index]]++] = arrivals[index];
    return next.subarray(0, -1);
  }

  private writePartition(cursor: FrameCursor, file: FileWriter): void {
    if (this.combiner) this.combiner(cursor, file.write);
    else for (const chunk of gather(cursor, 'frames', this.outgoing)) file.write(chunk);
  }
}

class SortedFrames implements FrameCursor {
  frame = 0;
  fetchedSum = 0;
  private fetchedEnd = 0;

  constructor(
    readonly data: Span,
    private readonly frames: Int32Array,
    private index: number,
    private readonly end: number,
  ) {}

  next(): boolean {
    if (this.index === this.end) return false;
    if (this.index >= this.fetchedEnd) this.prefetch();
    this.frame = this.frames[this.index++];
    return true;
  }

  /** The frames lie scattered. In so short a loop the processor waits for many at once; the sum only keeps it there. */
  private prefetch(): void {
    const { frames } = this;
    const { bytes } = this.data;
    const end = Math.min(this.end, this.index + FRAMES_AT_ONCE);
    let sum = 0;
    for (let index = this.index; index < end; index++)
      sum += bytes[frames[index]] + bytes[frames[index] + HEADER_BYTES + 15];
    this.fetchedSum = sum;
    this.fetchedEnd = end;
  }
}
