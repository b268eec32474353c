import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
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
import { clamp, formatSize, MIB, plural, sum } from '../../lib/units.ts';
import type { Observer, Phase, StagePosition, StageStats } from '../events.ts';
import { type CommandLine, commandLineOf } from '../invocations.ts';
import { partName } from '../output-folder.ts';
import type { ShufflePlan } from '../shuffle/partition.ts';
import type { Spill } from '../shuffle/sort-buffer.ts';
import type { Outputs } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { sampleBoundaries } from './boundaries.ts';
import { type PlannedTask, runPhase } from './phase.ts';
import type { Pool } from './pool.ts';
import { describeSplit, evenSplitBytes, LEAST_SHARE_BYTES, planSplits, type SizedFile, type Split } from './splits.ts';
import { taskEnv } from './task-env.ts';

export interface LocalSettings {
  /** Where the bundles and worker.cjs are. */
  programFolder: string;
  workers: number;
  /** By default, as many as there are workers, or fewer for a small input. */
  reducers?: number;
  splitBytes: number;
  memoryBytes: number;
}

export interface LocalJob {
  pipeline: Pipeline;
  files: SizedFile[];
  settings: LocalSettings;
  workspace: Workspace;
  observer: Observer;
  pool: Pool;
  taskBytes: number;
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
    this.outputFolder = job.workspace.makeFolder(`stage-${serial}`);
    this.tempFolder = job.workspace.makeFolder(`stage-${serial}-temp`);
    this.files = stage.inputs.flatMap((name) => (name === JOB_INPUT ? job.files : this.outputOf(name)));
    this.inputBytes = sum(this.files.map(({ size }) => size));
    this.shuffle = stage.shuffle && this.planShuffle(stage.shuffle);
  }

  async run(): Promise<{ output: Parts; stats: StageStats }> {
    const { job, position, shuffle } = this;
    const context = { pool: job.pool, observer: job.observer, position, counters: new Map() };
    const mapped = await runPhase(this.mapTasks(), context);
    const spills = mapped.flatMap((result) => result.spills);
    const written = shuffle ? await runPhase(this.reduceTasks(shuffle, spills), context) : mapped;
    job.workspace.discard(this.tempFolder);

    const files = written.map(({ byteCount }, index) => {
      return { index, id: partName(index), path: this.partPath(index), isNamed: true, size: byteCount };
    });
    const shuffled = shuffle ? mapped : [];
    const stats = {
      mapTasks: mapped.length,
      reduceTasks: shuffle ? written.length : 0,
      inputBytes: this.inputBytes,
      shuffledLines: sum(shuffled.map(({ lineCount }) => lineCount)),
      shuffledBytes: sum(shuffled.map(({ byteCount }) => byteCount)),
      spills: spills.length,
      outputLines: sum(written.map(({ lineCount }) => lineCount)),
      outputBytes: sum(files.map(({ size }) => size)),
      counters: context.counters,
    };
    return { output: { folder: this.outputFolder, files }, stats };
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
      task: { phase: 'map', ...this.common('map', index, split), program, combiner, shuffle, split },
      inputBytes: sum(split.map(({ start, end }) => end - start)),
      input: describeSplit(split),
    }));
  }

  private reduceTasks({ partitionCount }: ShufflePlan, spills: Spill[]): PlannedTask[] {
    const program = this.commandLine(this.stage.reducer);
    const partitions = Array.from({ length: partitionCount }, (_, index) =>
      spills.map(({ path, offsets }) => ({ path, start: offsets[index], end: offsets[index + 1] })),
    );
    const isSmall = sum(spills.map(({ offsets }) => offsets[partitionCount])) < LEAST_SHARED_SHUFFLE_BYTES;
    const mayJoin = this.job.settings.reducers === undefined && !this.stage.shuffle?.isHeavy;
    const shares = isSmall && mayJoin ? [partitions.flat()] : partitions;
    return shares.map((runs, index) => {
      const inputBytes = sum(runs.map(({ start, end }) => end - start));
      return {
        task: { phase: 'reduce', ...this.common('reduce', index), program, runs },
        inputBytes,
        input: `partition ${index} of the shuffle (${formatSize(inputBytes)} in ${plural(runs.length, 'run')})`,
      };
    });
  }

  private common(phase: Phase, index: number, split?: Split) {
    const env = taskEnv(this.position, phase, index, this.shuffle?.partitionCount ?? 0, split);
    return {
      memoryBytes: this.job.taskBytes,
      tempPrefix: join(this.tempFolder, `${phase}-${index}`),
      outputPath: this.partPath(index),
      env: { ...env, TMPDIR: this.tempFolder },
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
