import { pipeThrough } from '../../engine/local/command.ts';
import type { TaskResult } from '../../engine/local/tasks.ts';
import { HeavyKeys } from '../../engine/shuffle/heavy-keys.ts';
import { Span } from '../../lib/bytes/span.ts';
import { FrameCursor, lineLengthAt } from '../../lib/sorting/frames.ts';
import { LARGEST_MERGE_BYTES, Merger } from '../../lib/sorting/merge.ts';
import type { Run } from '../../lib/sorting/runs.ts';
import { aggregate } from './aggregate.ts';
import { PairCutter } from './pairs.ts';
import { ShuffleRecords } from './shuffle-records.ts';
import type { TaskRun } from './task-run.ts';

export async function runReduceTask(run: TaskRun, runs: Run[], weighsKeys = false): Promise<TaskResult> {
  const { plan, memoryBytes, tempPrefix } = run.task;
  const { reducer } = plan;
  const merger = new Merger(runs, Math.min(LARGEST_MERGE_BYTES, memoryBytes), tempPrefix, run.onRead);
  const records = new ShuffleRecords(plan, () => {});
  const [key, value] = [new Span(), new Span()];
  const heavy = weighsKeys ? new HeavyKeys() : undefined;
  const frames = HeavyKeys.watching(merger.read('frames'), (chunk) => {
    for (const cursor = new FrameCursor([chunk]); heavy && cursor.next(); ) {
      heavy.add(records.unpack(cursor, key, value), lineLengthAt(cursor.data.view, cursor.frame));
    }
  });
  const pairs = records.pairsOf(new FrameCursor(frames));

  const result = await run.writePart(async (write) => {
    if (reducer.kind === 'aggregate') aggregate(pairs, 'reducer', write);
    else if (reducer.kind === 'identity') while (pairs.next()) write(pairs.key, pairs.value);
    else {
      // Hadoop starts a reducer that has no input, but does not listen to it.
      const isHeard = runs.some(({ start, end }) => end > start);
      const stdout = new PairCutter(plan.reduceOutput, write);
      const ending = await pipeThrough(run.command(reducer.words), run.reducerInput().chunksOf(pairs), (chunk) => {
        if (isHeard) stdout.write(chunk);
        run.onRead(0);
      });
      run.check(ending);
      stdout.finish();
    }
  });
  merger.close();
  run.count('Reduce input records', merger.frameCount);
  run.count('Reduce output records', result.lineCount);
  return { ...result, partition: { records: merger.frameCount, heaviestKeys: heavy?.finish() } };
}
