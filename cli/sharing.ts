// From the command's options to how many reducers share a job's result, and how their parts are laid out.
import { reducersFor } from '../engine/hadoop/plan.ts';
import { readProperties } from '../engine/hadoop/settings.ts';
import type { SourceFile } from '../engine/inputs.ts';
import { filesOf, inputsOf } from '../engine/pipeline-inputs.ts';
import { adviceOnLayout, type OrderWishes, settleOrder } from '../engine/total-order.ts';
import type { Pipeline } from '../lib/pipeline.ts';
import { sum } from '../lib/units.ts';
import type { RunOptions } from './commands/run-options.ts';
import { hadoopSettings, isOnHadoop, localWorkers } from './run-settings.ts';

function bytesOf(files: SourceFile[]): number {
  return sum(files.map(({ size }) => size));
}

export class Sharing {
  readonly layout: OrderWishes['layout'];
  readonly isLocal: boolean;

  /** A result `isRewritten` when it becomes an index or gets a --format. */
  constructor(
    private readonly options: RunOptions,
    isRewritten: boolean,
  ) {
    const inFolder = options['even-parts'] ? 'even' : 'kept';
    this.layout = options.output && !isRewritten ? inFolder : 'joined';
    this.isLocal = !isOnHadoop(options) && !options.explain;
  }

  /** On this machine, the runner chooses by the size of each shuffle unless the user has a wish. A shell has one. */
  reducersFor(files: SourceFile[]): number | undefined {
    const { options } = this;
    if (isOnHadoop(options)) return reducersFor(bytesOf(files), hadoopSettings(options));
    if (options.explain) return undefined;
    return options.reducers ?? (options['even-parts'] ? localWorkers(options) : undefined);
  }

  settleOrder(pipeline: Pipeline, files: SourceFile[], advise: (advice: string) => void): Pipeline {
    const { options, layout, isLocal } = this;
    const inputBytes = bytesOf(filesOf(inputsOf(pipeline, files)));
    const reducers = options.reducers ?? readProperties(options.define ?? []).reducers;
    const wishes = { layout, isLocal, inputBytes, reducers };
    const advice = adviceOnLayout(pipeline, wishes);
    if (advice && options.explain !== 'shell') advise(advice);
    return settleOrder(pipeline, wishes);
  }
}
