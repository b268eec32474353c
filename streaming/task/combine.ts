import { pipeThroughFiles } from '../../engine/local/command.ts';
import { asCombiner } from '../../engine/local/serve.ts';
import { CHUNK_BYTES } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { excerpt } from '../../lib/errors.ts';
import { appendFrame, FrameCursor } from '../../lib/sorting/frames.ts';
import type { Combiner } from '../../lib/sorting/sort-buffer.ts';
import { CHANGED_KEYS_COUNTER } from '../plan.ts';
import { aggregate } from './aggregate.ts';
import { hadoopHash } from './hash.ts';
import { type PairCursor, PairCutter, type PairSink } from './pairs.ts';
import { ShuffleRecords } from './shuffle-records.ts';
import type { TaskRun } from './task-run.ts';

export function combinerOf(run: TaskRun): Combiner | undefined {
  const { plan } = run.task;
  if (!plan.combiner || plan.combiner.kind === 'identity' || plan.combinerRuns === 0) return undefined;
  const records = new ShuffleRecords(plan, () => {});
  return asCombiner((sorted, writeFrames) => {
    let input = new FrameCursor(sorted.read('frames'));
    for (let left = plan.combinerRuns; left > 0; left--) {
      const frames = new Span();
      combine(run, records.pairsOf(input), (key, value) => {
        const record = records.pack(key, value);
        appendFrame(frames, record, records.sortEnd);
        if (left > 1 || frames.end < CHUNK_BYTES) return;
        writeFrames(frames.content());
        frames.clear();
      });
      if (left > 1) input = new FrameCursor([frames.content()]);
      else writeFrames(frames.content());
    }
  });
}

/** A combiner's output is cut by the reducer's settings. */
function combine(run: TaskRun, given: PairCursor, write: PairSink): void {
  const { combiner, reduceOutput } = run.task.plan;
  const pairs = new WatchedKeys(given);
  let writtenCount = 0;
  let changedCount = 0;
  const watchedWrite: PairSink = (key, value) => {
    writtenCount++;
    if (!pairs.hasSeen(key) && changedCount++ === 0) {
      run.reporter.warn(
        `the combiner writes keys that it did not read, such as ${excerpt(key.toString())}; they are not sorted again`,
      );
    }
    write(key, value);
  };
  if (combiner?.kind === 'command') {
    const stdout = new PairCutter(reduceOutput, watchedWrite);
    run.check(
      pipeThroughFiles(
        run.command(combiner.words),
        run.reducerInput().chunksOf(pairs),
        stdout.write,
        run.task.tempPrefix,
      ),
    );
    stdout.finish();
  } else aggregate(pairs, 'combiner', watchedWrite);
  run.count('Combine input records', pairs.count);
  run.count('Combine output records', writtenCount);
  if (changedCount > 0) run.count(CHANGED_KEYS_COUNTER, changedCount);
}

const FILTER_BITS = 23;

/** Remembers a bit for each key. It may take a new key for a seen one, but never the other way round. */
class WatchedKeys implements PairCursor {
  count = 0;
  readonly key: Span;
  readonly value: Span | undefined;
  private readonly seen = new Uint8Array(1 << (FILTER_BITS - 3));

  constructor(private readonly pairs: PairCursor) {
    this.key = pairs.key;
    this.value = pairs.value;
  }

  next(): boolean {
    if (!this.pairs.next()) return false;
    const bit = bitOf(this.key);
    this.seen[bit >> 3] |= 1 << (bit & 7);
    this.count++;
    return true;
  }

  hasSeen(key: Span): boolean {
    const bit = bitOf(key);
    return (this.seen[bit >> 3] & (1 << (bit & 7))) !== 0;
  }
}

function bitOf(key: Span): number {
  return Math.imul(hadoopHash(1, key, key.end), 0x9e3779b1) >>> (32 - FILTER_BITS);
}
