import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type Invocation,
  JOB_INPUT,
  type Pipeline,
  type Shuffle,
  type SideFile,
  type Stage,
  sideFileName,
} from '../../lib/pipeline.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { SPARE_CORES } from '../../lib/task/program.ts';
import { clamp, MIB, sum } from '../../lib/units.ts';
import type { Observer, Phase, StagePosition, StageStats } from '../events.ts';
import { type CommandLine, commandLineOf } from '../invocations.ts';
import { partName } from '../output-folder.ts';
import { quote } from '../shell/quote.ts';
import type { ShufflePlan } from '../shuffle/partition.ts';
import type { Spill } from '../shuffle/sort-buffer.ts';
import type { Outputs } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { sampleBoundaries } from './boundaries.ts';
import type { Budget } from './budget.ts';
import { describePartition, type Patience, type PlannedTask, partitionsOf, runPhase, statsOf } from './phase.ts';
import type { Pool } from './pool.ts';
import { describeSplit, evenSplitBytes, LEAST_SHARE_BYTES, planSplits, type SizedFile, type Split } from './splits.ts';
import { asVariables, taskProperties } from './task-env.ts';
import type { MapTask, ReduceTask } from './tasks.ts';

export interface LocalSettings {
  /** Where the bundles and worker.cjs are. */
  programFolder: string;
  workers: number;
  /** By default, as many as there are workers, or fewer for a small input. */
  reducers?: number;
  splitBytes: number;
  memoryBytes: number;
  patience: Patience;
  /** Whether to find each partition's heaviest keys, which takes time. */
  weighsKeys?: boolean;
}

export interface LocalJob {
  pipeline: Pipeline;
  files: SizedFile[];
  settings: LocalSettings;
  workspace: Workspace;
  observer: Observer;
  pool: Pool;
  budget: Budget;
  /** Where the stages' outputs go. */
  outputRoot: string;
}

export interface Parts {
  folder: string;
  files: SizedFile[];
}

/** Below this, one reducer is done sooner than several whose parts must then be joined. */
const LEAST_SHARED_SHUFFLE_BYTES = 12 * MIB;

/** One run of one stage: plans its tasks and has the pool run them. */
export class LocalStage {
  private readonly outputFolder: string;
  private readonly tempFolder: string;
  private readonly files: SizedFile[];
  private readonly inputBytes: number;
  private readonly shuffle: ShufflePlan | undefined;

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
    this.files = stage.inputs.flatMap((name) => (name === JOB_INPUT ? job.files : this.outputOf(name)));
    this.inputBytes = sum(this.files.map(({ size }) => size));
    this.shuffle = stage.shuffle && this.planShuffle(stage.shuffle);
  }

  async run(): Promise<{ output: Parts; stats: StageStats }> {
    const { job, position, shuffle } = this;
    const { pool, observer, settings } = job;
    const context = { pool, observer, position, counters: new Map(), patience: settings.patience };
    const mapped = await runPhase('map', this.mapTasks(), context);
    const spills = mapped.flatMap((result) => result.spills);
    if (this.stage.shuffle?.holdsAll) await pool.keepOnlyFirst();
    const reduced = shuffle && (await runPhase('reduce', this.reduceTasks(shuffle, spills), context));
    job.workspace.discard(this.tempFolder);
    const files = (reduced ?? mapped).map(({ byteCount }, index) => {
      return { index, id: partName(index), path: this.partPath(index), isNamed: true, size: byteCount };
    });
    return { output: { folder: this.outputFolder, files }, stats: statsOf(mapped, reduced, context.counters) };
  }

  private planShuffle({ keyFields, partition, isHeavy }: Shuffle): ShufflePlan {
    const { settings, pool } = this.job;
    const worthwhile = isHeavy ? pool.size : clamp(Math.ceil(this.inputBytes / LEAST_SHARE_BYTES), 1, pool.size);
    const partitionCount = partition === 'single' ? 1 : (settings.reducers ?? worthwhile);
    const groups = typeof partition === 'object' ? partition : undefined;
    const plan = { keyFields, partitionCount, partitionFields: groups?.fields };
    const usesRanges = partitionCount > 1 && (partition === 'ranges' || groups?.fewGroups);
    return usesRanges ? { ...plan, boundaries: sampleBoundaries(this.files, plan) } : plan;
  }

  private mapTasks(): PlannedTask[] {
    const { job, stage, shuffle } = this;
    const cut = stage.inputs.includes(JOB_INPUT) ? job.pipeline.cut : 'bytes';
    const splitBytes = evenSplitBytes(this.inputBytes, job.settings.splitBytes, job.pool.size);
    const [program, combiner] = [stage.mapper, stage.combiner].map((invocation) => this.commandLine(invocation));
    return planSplits(this.files, splitBytes, cut).map((split, index) => ({
      attempt: (attempt): MapTask => ({
        phase: 'map',
        ...this.common('map', index, attempt, split),
        program,
        combiner,
        shuffle,
        split,
      }),
      program: program?.words.map(quote).join(' '),
      combiner: combiner?.words.map(quote).join(' '),
      inputBytes: sum(split.map(({ start, end }) => end - start)),
      input: describeSplit(split),
    }));
  }

  private reduceTasks({ partitionCount, partitionFields, keyFields }: ShufflePlan, spills: Spill[]): PlannedTask[] {
    const program = this.commandLine(this.stage.reducer);
    const partitions = partitionsOf(spills, partitionCount);
    const weighedFields = this.job.settings.weighsKeys ? (partitionFields ?? keyFields) : undefined;
    const isSmall = sum(spills.map(({ offsets }) => offsets[partitionCount])) < LEAST_SHARED_SHUFFLE_BYTES;
    const mayJoin = this.job.settings.reducers === undefined && !this.stage.shuffle?.isHeavy;
    const shares = isSmall && mayJoin ? [partitions.flat()] : partitions;
    return shares.map((runs, index) => ({
      attempt: (attempt): ReduceTask => ({
        phase: 'reduce',
        ...this.common('reduce', index, attempt),
        program,
        runs,
        weighedFields,
      }),
      program: program?.words.map(quote).join(' '),
      ...describePartition(index, runs),
    }));
  }

  private common(phase: Phase, index: number, attempt: number, split?: Split) {
    const first = split?.[0] && { ...split[0], path: resolve(split[0].file.location ?? split[0].file.path) };
    const isAlone = phase === 'reduce' && this.shuffle?.partitionCount === 1;
    const identity = { job: this.position.number, phase, index, attempt };
    const env = asVariables(taskProperties(identity, this.shuffle?.partitionCount ?? 0, first));
    const { taskBytes, loneTaskBytes } = this.job.budget;
    return {
      memoryBytes: isAlone && this.stage.shuffle?.holdsAll ? loneTaskBytes : taskBytes,
      tempPrefix: join(this.tempFolder, `${phase}-${index}-${attempt}`),
      outputPath: this.partPath(index),
      env: { ...env, TMPDIR: this.tempFolder, [SPARE_CORES]: String(isAlone ? this.job.pool.size - 1 : 0) },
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
    if ('lines' in sideFile) writeFileSync(path, joinLines(sideFile.lines));
    else writeFileSync(path, Buffer.concat(this.outputOf(sideFile.outputOf).map((part) => readFileSync(part.path))));
    return path;
  }
}
