// What map and reduce tasks have in common: a working folder, commands, counters and a part file.
import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, type Ending, ProgramExit } from '../../engine/local/command.ts';
import type { OnRead, TaskResult } from '../../engine/local/tasks.ts';
import { partName } from '../../engine/output-folder.ts';
import { FileWriter } from '../../lib/bytes/files.ts';
import { Span } from '../../lib/bytes/span.ts';
import { Reporter, writeStderr } from '../../lib/task/reporter.ts';
import { KIB } from '../../lib/units.ts';
import { pack } from '../codecs.ts';
import { FRAMEWORK_COUNTERS, type StreamingTask } from '../plan.ts';
import { PairJoiner, type PairSink } from './pairs.ts';

/** Hadoop's buffer and a pipe take this much before Hadoop can notice that nobody reads. */
const UNNOTICED_INPUT_BYTES = (128 + 64) * KIB;

/** What Hadoop writes to a program for a pair that has no value. */
const NULL_VALUE = Span.of('(null)');

export class TaskRun {
  readonly reporter = new Reporter('streaming-worker');
  private readonly workingFolder: string;

  constructor(
    readonly task: StreamingTask,
    readonly onRead: OnRead,
  ) {
    this.workingFolder = `${task.tempPrefix}-folder`;
    for (const folder of [this.workingFolder, task.outputFolder]) mkdirSync(folder);
    for (const [name, target] of Object.entries(task.links)) symlinkSync(target, join(this.workingFolder, name));
  }

  command(words: string[]): Command {
    return { words, cwd: this.workingFolder, env: this.task.env };
  }

  check({ exitCode, unreadInputBytes }: Ending): void {
    if (exitCode !== 0 && this.task.plan.failsOnExitCode) throw new ProgramExit(exitCode);
    if (unreadInputBytes > UNNOTICED_INPUT_BYTES) {
      throw new Error(
        'the program ended without reading all of its input, which Hadoop takes for a broken pipe. Read it to the end.',
      );
    }
  }

  reducerInput(): PairJoiner {
    return new PairJoiner(this.task.plan.reduceInput, NULL_VALUE);
  }

  count(name: string, amount: number): void {
    writeStderr(`${this.task.plan.reporterPrefix}counter:${FRAMEWORK_COUNTERS},${name},${amount}`);
  }

  async writePart(produce: (write: PairSink) => Promise<void>): Promise<TaskResult> {
    const { plan, outputFolder, index, tempPrefix } = this.task;
    const { separator, codec, isLazy, isDiscarded } = plan.output;
    const path = join(outputFolder, partName(index));
    const file = new FileWriter(codec ? `${tempPrefix}-plain` : path);
    const lines = new PairJoiner({ separator, writesKey: true, writesValue: true });
    await produce((key, value) => {
      lines.add(key, value);
      if (lines.isFull) file.write(lines.take());
    });
    file.write(lines.take());
    file.close();
    const isKept = !isDiscarded && !(isLazy && lines.count === 0);
    if (isKept && codec) await pack(file.path, `${path}.${codec}`, codec, () => this.onRead(0));
    if (!isKept || codec) rmSync(file.path);
    return { lineCount: lines.count, byteCount: file.bytesWritten, spills: [] };
  }

  close(): void {
    rmSync(this.workingFolder, { recursive: true, force: true });
  }
}
