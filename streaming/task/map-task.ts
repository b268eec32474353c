import { pipeThrough } from '../../engine/local/command.ts';
import { resultOfSorting, type TaskResult } from '../../engine/local/tasks.ts';
import { LARGEST_SORT_BUFFER_BYTES, SortBuffer } from '../../lib/sorting/sort-buffer.ts';
import { plural } from '../../lib/units.ts';
import type { Range } from '../plan.ts';
import { combinerOf } from './combine.ts';
import { type PairCursor, PairCutter, PairJoiner, type PairSink } from './pairs.ts';
import { readRange } from './read-input.ts';
import { ShuffleRecords } from './shuffle-records.ts';
import type { TaskRun } from './task-run.ts';

export async function runMapTask(run: TaskRun, split: Range[]): Promise<TaskResult> {
  const { plan, memoryBytes, tempPrefix } = run.task;
  if (plan.reducerCount === 0) return run.writePart((write) => map(run, split, write));
  const records = new ShuffleRecords(plan, (message) => run.reporter.warn(message));
  const combiner = combinerOf(run);
  const sortBytes = Math.min(LARGEST_SORT_BUFFER_BYTES, memoryBytes / 2);
  const buffer = new SortBuffer({ partitionCount: plan.reducerCount }, sortBytes, `${tempPrefix}-spill`, combiner);
  await map(run, split, (key, value) => {
    const record = records.pack(key, value);
    buffer.add(record, records.sortEnd, records.partitionOf(key));
  });
  buffer.spill();
  return resultOfSorting(buffer);
}

async function map(run: TaskRun, split: Range[], write: PairSink): Promise<void> {
  const { mapper, mapInput, mapOutput } = run.task.plan;
  let counts = { read: 0, written: 0 };
  if (mapper.kind === 'command') {
    const stdin = new PairJoiner(mapInput);
    const stdout = new PairCutter(mapOutput, write);
    async function* input(): AsyncGenerator<Buffer> {
      for await (const pairs of readSplit(run, split, mapInput.writesKey)) yield* stdin.chunksOf(pairs);
    }
    const ending = await pipeThrough(run.command(mapper.words), input(), (chunk) => {
      stdout.write(chunk);
      run.onRead(0);
    });
    run.check(ending);
    stdout.finish();
    counts = { read: stdin.count, written: stdout.count };
  } else {
    for await (const pairs of readSplit(run, split, true)) {
      for (; pairs.next(); counts.read++, counts.written++) write(pairs.key, pairs.value);
    }
  }
  run.count('Map input records', counts.read);
  run.count('Map output records', counts.written);
}

async function* readSplit(run: TaskRun, split: Range[], wantsOffsets: boolean): AsyncGenerator<PairCursor> {
  for (const range of split) {
    let skippedCount = 0;
    for await (const pairs of readRange(range, run.task.plan.input, wantsOffsets, run.onRead)) {
      yield pairs;
      skippedCount = pairs.skippedCount;
    }
    if (skippedCount > 0)
      run.reporter.warn(`${range.path}: ${plural(skippedCount, 'line')} skipped for line.maxlength`);
  }
}
