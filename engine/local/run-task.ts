import { FileWriter } from '../../lib/bytes/files.ts';
import { localPiece } from '../../lib/input/piece.ts';
import { countLineEnds } from '../../lib/records/lines.ts';
import { writeStderr } from '../../lib/task/reporter.ts';
import { LARGEST_MERGE_BYTES, Merger } from '../shuffle/merge.ts';
import { type Combiner, LARGEST_SORT_BUFFER_BYTES, SortBuffer } from '../shuffle/sort-buffer.ts';
import { runMapper, runReducer } from './programs.ts';
import { type MapTask, type OnRead, type ReduceTask, RUNNING_PREFIX, type TaskResult } from './tasks.ts';

export async function runMapTask(task: MapTask, onRead: OnRead): Promise<TaskResult> {
  const { program, shuffle, tempPrefix } = task;
  const pieces = task.split.map((range) => localPiece(range, onRead));
  if (!shuffle) {
    const part = new FileWriter(task.outputPath);
    let lineCount = 0;
    const output = (chunk: Buffer) => {
      lineCount += countLineEnds(chunk);
      part.write(chunk);
    };
    await runMapper(program, pieces, { output, memoryBytes: task.memoryBytes, tempPrefix });
    part.close();
    return { lineCount, byteCount: part.bytesWritten, spills: [] };
  }
  const sortBytes = Math.min(LARGEST_SORT_BUFFER_BYTES, task.memoryBytes / 3);
  const buffer = new SortBuffer(shuffle, sortBytes, `${tempPrefix}-spill`, combinerOf(task));
  await runMapper(program, pieces, { output: buffer.write, memoryBytes: task.memoryBytes - sortBytes, tempPrefix });
  buffer.close();
  const byteCount = buffer.spills.reduce((total, { offsets }) => total + offsets[offsets.length - 1], 0);
  return { lineCount: buffer.lineCount, byteCount, spills: buffer.spills };
}

function combinerOf({ combiner, memoryBytes, tempPrefix }: MapTask): Combiner | undefined {
  if (!combiner) return undefined;
  return (sortedLines, output) => {
    writeStderr(`${RUNNING_PREFIX}combiner`);
    runReducer(combiner, sortedLines, { output, memoryBytes: memoryBytes / 8, tempPrefix: `${tempPrefix}-combiner` });
    writeStderr(`\n${RUNNING_PREFIX}program`);
  };
}

export function runReduceTask(task: ReduceTask, onRead: OnRead): TaskResult {
  const { program, tempPrefix } = task;
  const mergeBytes = Math.min(LARGEST_MERGE_BYTES, task.memoryBytes / 2);
  const merger = new Merger(mergeBytes, tempPrefix, onRead);
  const part = new FileWriter(task.outputPath);
  const lines = merger.lines(task.runs);
  let lineCount: number;
  if (program) {
    lineCount = runReducer(program, lines, {
      output: part.write,
      memoryBytes: task.memoryBytes - mergeBytes,
      tempPrefix,
    });
  } else {
    for (const chunk of lines) part.write(chunk);
    lineCount = merger.lineCount;
  }
  part.close();
  return { lineCount, byteCount: part.bytesWritten, spills: [] };
}
