import { rmSync } from 'node:fs';
import { FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { clamp, KIB } from '../../lib/units.ts';
import { gather } from './frame-output.ts';
import type { FrameCursor } from './frames.ts';
import { LoserTree } from './loser-tree.ts';
import { type Run, RunReader } from './run-reader.ts';

/** Leaves room under a limit of 256 open files. */
const LARGEST_FAN_IN = 200;
const BUFFER_BYTES = 64 * KIB;

/** Twice the buffer, which grows when it meets a long line. */
export const LARGEST_MERGE_BYTES = LARGEST_FAN_IN * 2 * BUFFER_BYTES;

export interface Merged extends FrameCursor {
  /** Frames passed on so far. */
  frameCount: number;
}

export class Merger {
  /** Merges into temporary runs, needed when there are more runs than can be open at once. */
  extraMerges = 0;
  private readonly fanIn: number;
  private runs: Run[] = [];
  private readers: RunReader[] = [];

  constructor(
    memoryBytes: number,
    private readonly pathPrefix: string,
    private readonly onRead: (byteCount: number) => void = () => {},
  ) {
    this.fanIn = clamp(Math.floor(memoryBytes / (2 * BUFFER_BYTES)), 4, LARGEST_FAN_IN);
  }

  /** The frames of all runs in key order, until `close`. */
  open(runs: Run[]): Merged {
    const queue = runs.filter(({ start, end }) => end > start);
    while (queue.length > this.fanIn) {
      // Merging no more runs than needed rewrites the fewest bytes.
      queue.push(this.mergeIntoRun(queue.splice(0, Math.min(this.fanIn, queue.length - this.fanIn + 1))));
    }
    return queue.length > 0
      ? this.merge(queue, this.onRead)
      : { data: new Span(), frame: 0, frameCount: 0, next: () => false };
  }

  close(): void {
    for (const reader of this.readers.splice(0)) reader.close();
    for (const { path } of this.runs.splice(0)) if (path.startsWith(`${this.pathPrefix}-merged-`)) rmSync(path);
  }

  private mergeIntoRun(runs: Run[]): Run {
    const file = new FileWriter(`${this.pathPrefix}-merged-${this.extraMerges++}`);
    for (const chunk of gather(
      this.merge(runs, () => this.onRead(0)),
      'frames',
    ))
      file.write(chunk);
    file.close();
    this.close();
    return { path: file.path, start: 0, end: file.bytesWritten };
  }

  private merge(runs: Run[], onRead: (byteCount: number) => void): LoserTree {
    this.runs = runs;
    this.readers = runs.map((run) => new RunReader(run, BUFFER_BYTES, onRead));
    return new LoserTree(this.readers);
  }
}
