import { rmSync } from 'node:fs';
import { FileWriter } from '../../lib/bytes/files.ts';
import { clamp, KIB } from '../../lib/units.ts';
import { gather } from './frame-output.ts';
import { LoserTree } from './loser-tree.ts';
import { type Run, RunReader } from './run-reader.ts';

/** Leaves room under a limit of 256 open files. */
export const LARGEST_FAN_IN = 200;
const BUFFER_BYTES = 64 * KIB;

/** Twice the buffer, which grows when it meets a long line. */
export const LARGEST_MERGE_BYTES = LARGEST_FAN_IN * 2 * BUFFER_BYTES;

export class Merger {
  /** Lines that the last merge has passed on. */
  lineCount = 0;
  /** Merges into temporary runs, needed when there are more runs than can be open at once. */
  extraMerges = 0;
  private readonly fanIn: number;

  constructor(
    memoryBytes: number,
    private readonly pathPrefix: string,
    private readonly onRead: (byteCount: number) => void = () => {},
  ) {
    this.fanIn = clamp(Math.floor(memoryBytes / (2 * BUFFER_BYTES)), 4, LARGEST_FAN_IN);
  }

  /** The lines of all runs in key order. */
  *lines(runs: Run[]): Generator<Buffer> {
    const queue = runs.filter(({ start, end }) => end > start);
    while (queue.length > this.fanIn) {
      // Merging no more runs than needed rewrites the fewest bytes.
      queue.push(this.mergeIntoRun(queue.splice(0, Math.min(this.fanIn, queue.length - this.fanIn + 1))));
    }
    if (queue.length > 0) yield* this.merge(queue, 'lines', this.onRead);
  }

  private mergeIntoRun(runs: Run[]): Run {
    const file = new FileWriter(`${this.pathPrefix}-merged-${this.extraMerges++}`);
    for (const chunk of this.merge(runs, 'frames', () => this.onRead(0))) file.write(chunk);
    file.close();
    return { path: file.path, start: 0, end: file.bytesWritten };
  }

  private *merge(runs: Run[], as: 'frames' | 'lines', onRead: (byteCount: number) => void): Generator<Buffer> {
    const readers = runs.map((run) => new RunReader(run, BUFFER_BYTES, onRead));
    const tree = new LoserTree(readers);
    try {
      yield* gather(tree, as);
    } finally {
      this.lineCount = tree.frameCount;
      for (const reader of readers) reader.close();
      for (const { path } of runs) if (path.startsWith(`${this.pathPrefix}-merged-`)) rmSync(path);
    }
  }
}
