import { FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { countLineEnds } from '../../lib/records/lines.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { gather } from '../shuffle/frame-output.ts';
import { type FrameCursor, lineOf } from '../shuffle/frames.ts';
import { HeavyKeys } from '../shuffle/heavy-keys.ts';
import { LineSorter } from '../shuffle/line-sorter.ts';
import { LARGEST_MERGE_BYTES, Merger } from '../shuffle/merge.ts';
import { fieldsEnd } from '../shuffle/partition.ts';
import { LARGEST_SORT_BUFFER_BYTES } from '../shuffle/sort-buffer.ts';
import { openCombiner, runMapper, runReducer } from './programs.ts';
import { asCombiner } from './serve.ts';
import { type MapTask, type OnRead, type ReduceTask, resultOfSorting, type TaskResult } from './tasks.ts';

export async function runMapTask(task: MapTask, onRead: OnRead): Promise<TaskResult> {
  const { program, shuffle, tempPrefix, memoryBytes } = task;
  const pieces = task.split.map((range) => localPiece(range, onRead));
  if (!shuffle) {
    const part = new FileWriter(task.outputPath);
    let lineCount = 0;
    const output = (chunk: Buffer) => {
      lineCount += countLineEnds(chunk);
      part.write(chunk);
      onRead(0);
    };
    await runMapper(program, pieces, output, memoryBytes);
    part.close();
    return { lineCount, byteCount: part.bytesWritten, spills: [] };
  }
  const sortBytes = Math.min(LARGEST_SORT_BUFFER_BYTES, memoryBytes / 3);
  const combiner = task.combiner && asCombiner(await openCombiner(task.combiner, memoryBytes / 8, tempPrefix));
  const sorter = new LineSorter(shuffle, sortBytes, `${tempPrefix}-spill`, combiner);
  const output = (chunk: Buffer) => {
    sorter.write(chunk);
    onRead(0);
  };
  await runMapper(program, pieces, output, memoryBytes - sortBytes);
  sorter.close();
  return resultOfSorting(sorter.buffer);
}

export async function runReduceTask(task: ReduceTask, onRead: OnRead): Promise<TaskResult> {
  const { program, tempPrefix, weighedFields } = task;
  const mergeBytes = Math.min(LARGEST_MERGE_BYTES, task.memoryBytes / 2);
  const merger = new Merger(mergeBytes, tempPrefix, onRead);
  const part = new FileWriter(task.outputPath);
  const output = (chunk: Buffer) => {
    part.write(chunk);
    onRead(0);
  };
  const merged = merger.open(task.runs);
  const weighed = weighedFields === undefined ? undefined : new HeavyKeys(merged, keyReader(weighedFields));
  const lines = gather(weighed ?? merged, 'lines');
  const written = program && (await runReducer(program, lines, output, task.memoryBytes - mergeBytes));
  if (!program) for (const chunk of lines) output(chunk);
  merger.close();
  part.close();
  const partition = { records: merged.frameCount, heaviestKeys: weighed?.heaviest };
  return { lineCount: written ?? merged.frameCount, byteCount: part.bytesWritten, spills: [], partition };
}

function keyReader(fields: number | 'line'): (cursor: FrameCursor) => Span {
  const key = new Span();
  return (cursor) => {
    key.end = fieldsEnd(lineOf(cursor, key), fields);
    return key;
  };
}
