import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { READER_FOLDER } from '../../formats/input/load-reader.ts';
import { FileWriter, readFile } from '../../lib/bytes/files.ts';
import { type Invocation, type SideFile, type Stage, sideFileName } from '../../lib/pipeline.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { OUTPUT_FOLDER, SHARED_FOLDER, SPARE_CORES } from '../../lib/task/program.ts';
import { sum } from '../../lib/units.ts';
import type { Observer, Phase, StagePosition, StageStats } from '../events.ts';
import { type CommandLine, commandLineOf } from '../invocations.ts';
import { type Checkpoint, partName } from '../output-folder.ts';
import { inputOf, type NamedInput } from '../pipeline-inputs.ts';
import { quote } from '../shell/quote.ts';
import type { Outputs } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import type { Budget } from './budget.ts';
import type { SizedFile } from './cut-points.ts';
import { Partitioning } from './partitions.ts';
import { describePartition, type Patience, type PlannedTask, runPhase, statsOf } from './phase.ts';
import type { Pool } from './pool.ts';
import type { ResultFile } from './result-file.ts';
import type { Subprocess } from './spawn-worker.ts';
import { describeSplit, evenSplitBytes, planSplits, type Split } from './splits.ts';
import { asVariables, taskProperties } from './task-env.ts';
import type { MapTask, ReduceTask, TaskResult } from './tasks.ts';

export interface LocalSettings {
  /** Where the bundles and worker.cjs are. */
  programFolder: string;
  workers: number;
  /** By default, as many as there are workers, or fewer for a small input. */
  reducers?: number;
  /** For --resume to compare. The pipeline already follows it. */
  evenParts?: true;
  splitBytes: number;
  memoryBytes: number;
  patience: Patience;
  /** Whether to find each partition's heaviest keys, which takes time. */
  weighsKeys?: boolean;
  /** Whether a small job may run in this process. The user has then asked nothing of its workers. */
  mayRunInline?: boolean;
  /** Workers that have been started ahead. Those that are used are taken out of the list. */
  earlyWorkers?: Subprocess[];
}

/** Where the result goes. */
export interface Destination {
  /** It is wanted as one stream, and not as part files. */
  isStream: boolean;
  /** Reducers may write the stream here themselves. */
  file?: ResultFile;
  checkpoint?: Checkpoint;
}

export interface LocalInput extends NamedInput {
  /** Finding them may take a pass over the files, so it is done once. */
  splits?: Split[];
}

export interface LocalJob {
  inputs: LocalInput[];
  settings: LocalSettings;
  workspace: Workspace;
  observer: Observer;
  pool: Pool;
  /** How many the work is shared among. The pool of a resumed job may have more or fewer. */
  workers: number;
  budget: Budget;
  /** Where the stages' outputs go. */
  outputRoot: string;
  destination: Destination;
}

export interface Parts {
  folder: string;
  files: SizedFile[];
  /** The files follow one another, whatever the pipeline says about joining them. */
  areRanges?: boolean;
}

/** One run of one stage: plans its tasks and has the pool run them. */
export class LocalStage {
  readonly outputFolder: string;
  private readonly tempFolder: string;
  private readonly files: SizedFile[];
  private readonly inputBytes: number;
  private readonly isResult: boolean;
  private readonly partitioning: Partitioning | undefined;

  constructor(
    private readonly job: LocalJob,
    private readonly stage: Stage,
    private readonly position: StagePosition,
    private readonly outputs: Outputs<Parts>,
    serial: number,
  ) {
    this.outputFolder = join(job.outputRoot, `stage-${serial}`);
    // An interrupted job may have begun it.
    rmSync(this.outputFolder, { recursive: true, force: true });
    mkdirSync(this.outputFolder);
    this.tempFolder = job.workspace.makeFolder(`stage-${serial}-temp`);
    this.files = inputOf(stage, job.inputs)?.files ?? stage.inputs.flatMap((name) => this.outputOf(name));
    this.inputBytes = sum(this.files.map(({ size }) => size));
    this.isResult = position.number === position.count && position.round === undefined;
    const { shuffle } = stage;
    const isStreamed = this.isResult && job.destination.isStream;
    const circumstances = {
      inputBytes: this.inputBytes,
      workers: job.workers,
      reducers: job.settings.reducers,
      isStreamed,
    };
    this.partitioning = shuffle && new Partitioning(shuffle, stage.combiner !== undefined, circumstances);
  }

  async run(): Promise<{ output: Parts; stats: StageStats }> {
    const { job, stage, position, partitioning } = this;
    const { pool, observer, settings } = job;
    const context = { pool, observer, position, counters: new Map(), patience: settings.patience };
    const mapped = await runPhase('map', this.mapTasks(), context);
    if (stage.shuffle?.holdsAll) await pool.keepOnlyFirst();
    const areRanges = partitioning?.usesRanges;
    const resultFile = this.isResult && areRanges && !stage.limit ? job.destination.file : undefined;
    const reduced =
      partitioning &&
      (await runPhase('reduce', this.reduceTasks(partitioning, mapped, Boolean(resultFile)), {
        ...context,
        resultFile,
      }));
    job.workspace.discard(this.tempFolder);
    const files = (resultFile ? [] : (reduced ?? mapped)).map(({ byteCount }, index) => {
      return { index, id: partName(index), path: this.partPath(index), isNamed: true, size: byteCount };
    });
    return {
      output: { folder: this.outputFolder, files, areRanges },
      stats: statsOf(mapped, reduced, context.counters),
    };
  }

  private splits(): Split[] {
    const { job, stage, files } = this;
    if (stage.takesWholeParts) return files.flatMap((file) => planSplits([file], Infinity, { cut: 'never' }));
    const splitBytes = evenSplitBytes(this.inputBytes, job.settings.splitBytes, job.workers);
    const input = inputOf(stage, job.inputs);
    if (!input) return planSplits(files, splitBytes, { cut: 'bytes' });
    input.splits ??= planSplits(files, splitBytes, input);
    return input.splits;
  }

  private mapTasks(): PlannedTask[] {
    const { stage } = this;
    const program = this.commandLine(stage.mapper);
    // What a combiner writes need not be in order, so it could not be cut into ranges.
    const combiner = this.partitioning?.usesRanges ? undefined : this.commandLine(stage.combiner);
    const splits = this.splits();
    const folders = {
      [SHARED_FOLDER]: splits.length > 1 ? this.tempFolder : '',
      [READER_FOLDER]: this.job.settings.programFolder,
    };
    return splits.map((split, index) => ({
      attempt: (attempt): MapTask => {
        const common = this.common('map', index, attempt, split);
        const env = { ...common.env, ...folders };
        return { phase: 'map', ...common, env, program, combiner, shuffle: this.partitioning?.plan, split };
      },
      program: program?.words.map(quote).join(' '),
      combiner: combiner?.words.map(quote).join(' '),
      inputBytes: sum(split.map(({ start, end }) => end - start)),
      input: describeSplit(split),
    }));
  }

  private reduceTasks(partitioning: Partitioning, mapped: TaskResult[], holdsOutput: boolean): PlannedTask[] {
    const program = this.commandLine(this.stage.reducer);
    const { partitionFields, keyFields } = partitioning.plan;
    const partition = this.stage.shuffle?.partition;
    const weighedFields = this.job.settings.weighsKeys ? (partitionFields ?? keyFields) : undefined;
    const spills = mapped.flatMap((result) => result.spills);
    const lineCount = sum(mapped.map((result) => result.lineCount));
    return partitioning.share(spills, lineCount, holdsOutput).map((runs, index) => ({
      attempt: (attempt): ReduceTask => ({
        phase: 'reduce',
        ...this.common('reduce', index, attempt),
        program,
        runs,
        weighedFields,
        isRouted: typeof partition === 'object' && partition.isRouted,
        holdsOutput,
      }),
      program: program?.words.map(quote).join(' '),
      ...describePartition(index, runs),
    }));
  }

  private common(phase: Phase, index: number, attempt: number, split?: Split) {
    const first = split?.[0] && { ...split[0], path: resolve(split[0].file.location ?? split[0].file.path) };
    const isAlone = phase === 'reduce' && this.partitioning?.reducerCount === 1;
    const identity = { job: this.position.number, phase, index, attempt };
    const env = asVariables(taskProperties(identity, this.partitioning?.reducerCount ?? 0, first));
    const { taskBytes, loneTaskBytes } = this.job.budget;
    return {
      memoryBytes: isAlone && this.stage.shuffle?.holdsAll ? loneTaskBytes : taskBytes,
      tempPrefix: join(this.tempFolder, `${phase}-${index}-${attempt}`),
      outputPath: this.partPath(index),
      env: {
        ...env,
        TMPDIR: this.tempFolder,
        [OUTPUT_FOLDER]: this.outputFolder,
        [SPARE_CORES]: String(isAlone ? this.job.pool.size - 1 : 0),
      },
    };
  }

  private partPath(index: number): string {
    return join(this.outputFolder, partName(index));
  }

  private outputOf(name: string): SizedFile[] {
    const parts = this.outputs.get(name);
    if (!parts) throw new Error(`stage ${this.stage.name} reads ${name}, which no earlier stage writes`);
    return parts.flatMap(({ files }) => files);
  }

  private commandLine(invocation: Invocation | undefined): CommandLine | undefined {
    return invocation && commandLineOf(invocation, this.job.settings.programFolder, (file) => this.writeSideFile(file));
  }

  private writeSideFile(sideFile: SideFile): string {
    const path = join(this.tempFolder, sideFileName(sideFile));
    if (existsSync(path)) return path;
    const file = new FileWriter(path);
    if ('lines' in sideFile) file.write(Buffer.from(joinLines(sideFile.lines)));
    else
      for (const part of this.outputOf(sideFile.outputOf)) for (const chunk of readFile(part.path)) file.write(chunk);
    file.close();
    return path;
  }
}
