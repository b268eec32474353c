import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { CHUNK_BYTES, FileWriter } from '../bytes/files.ts';
import { kernelCode } from '../kernels/code.ts';
import { Kernel } from '../kernels/kernel.ts';
import { KIB, MIB, sum } from '../units.ts';
import type { Sorted } from './frames.ts';
import type { Run } from './runs.ts';

/** Leaves room under a limit of 256 open files. */
const MOST_OPEN_FILES = 200;
const LEAST_FAN_IN = 2;
const READ_BYTES = 24 * KIB;

export const LARGEST_MERGE_BYTES = 32 * MIB;

type OnRead = (byteCount: number) => void;

function windowBytes({ start, end, longestFrame }: Run): number {
  return Math.min(end - start, READ_BYTES + longestFrame);
}

/** The frames of all runs, in key order. */
export class Merger implements Sorted {
  /** Frames passed on so far. */
  frameCount = 0;
  /** Merges into temporary runs, needed when there are more runs than fit at once. */
  extraMerges = 0;
  private readonly descriptors = new Map<string, number>();

  constructor(
    private readonly runs: Run[],
    private readonly memoryBytes: number,
    private readonly pathPrefix: string,
    private readonly onRead: OnRead = () => {},
  ) {}

  *read(as: 'frames' | 'lines'): Generator<Buffer> {
    const queue = this.runs.filter(({ start, end }) => end > start);
    for (let fanIn = this.fanInFor(queue); fanIn < queue.length; fanIn = this.fanInFor(queue)) {
      // Merging no more runs than needed rewrites the fewest bytes.
      queue.push(this.mergeIntoRun(queue.splice(0, Math.min(fanIn, queue.length - fanIn + 1))));
    }
    if (queue.length > 0) yield* this.merge(queue, as, this.onRead);
  }

  close(): void {
    for (const [path, descriptor] of this.descriptors) {
      closeSync(descriptor);
      if (path.startsWith(`${this.pathPrefix}-merged-`)) rmSync(path);
    }
    this.descriptors.clear();
  }

  /** How many of the first runs can be merged at once. */
  private fanInFor(queue: Run[]): number {
    let count = 0;
    const paths = new Set<string>();
    for (let used = 0; count < queue.length; count++) {
      used += windowBytes(queue[count]);
      paths.add(queue[count].path);
      if ((used > this.memoryBytes || paths.size > MOST_OPEN_FILES) && count >= LEAST_FAN_IN) break;
    }
    return count;
  }

  private mergeIntoRun(runs: Run[]): Run {
    const file = new FileWriter(`${this.pathPrefix}-merged-${this.extraMerges++}`);
    for (const chunk of this.merge(runs, 'frames', () => this.onRead(0))) file.write(chunk);
    file.close();
    this.close();
    return { path: file.path, start: 0, end: file.bytesWritten, longestFrame: longestFrameOf(runs) };
  }

  private *merge(runs: Run[], as: 'frames' | 'lines', onRead: OnRead): Generator<Buffer> {
    for (const { path } of runs) if (!this.descriptors.has(path)) this.descriptors.set(path, openSync(path, 'r'));
    const descriptors = runs.map(({ path }) => this.descriptors.get(path) as number);
    const sizes = runs.map(windowBytes);
    const regions = {
      cursors: 8 * runs.length,
      losers: 16 * runs.length,
      merged: CHUNK_BYTES + longestFrameOf(runs),
      windows: sum(sizes),
    };
    const positions = runs.map(({ start }) => start);
    const windows: number[] = [];

    const refill = (run: number): boolean => {
      const cursor = (at.cursors >> 2) + 2 * run;
      const kept = words[cursor + 1] - words[cursor];
      const wanted = Math.min(sizes[run] - kept, runs[run].end - positions[run]);
      if (wanted === 0 && kept === 0) return false;
      memory.bytes.copyWithin(windows[run], words[cursor], words[cursor + 1]);
      const count = readSync(descriptors[run], memory.bytes, windows[run] + kept, wanted, positions[run]);
      if (count < Math.max(1, wanted)) throw new Error(`the temporary file ${runs[run].path} is cut short`);
      words[cursor] = windows[run];
      words[cursor + 1] = windows[run] + kept + count;
      positions[run] += count;
      onRead(count);
      return true;
    };

    const kernel = new Kernel<'begin' | 'merge' | 'frameCount', keyof typeof regions>(kernelCode('merger'), regions, {
      runCount: runs.length,
      refill,
    });
    const { run, at, words, memory } = kernel;
    for (let index = 0, start = at.windows; index < runs.length; start += sizes[index++]) windows.push(start);
    run.begin(1);
    for (;;) {
      const end = run.merge(at.merged + CHUNK_BYTES, Number(as === 'lines'));
      this.frameCount = run.frameCount();
      if (end === at.merged) return;
      yield kernel.read('merged', end);
    }
  }
}

function longestFrameOf(runs: Run[]): number {
  return runs.reduce((longest, { longestFrame }) => Math.max(longest, longestFrame), 0);
}
