import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isPacked } from '../../formats/input/raw-bytes.ts';
import { flush, flushDuring, flushTree } from '../../lib/bytes/flush.ts';
import { collectGarbage } from '../../lib/garbage.ts';
import { conditionsOf, type Pipeline, stagesOf } from '../../lib/pipeline.ts';
import { MIB, sum } from '../../lib/units.ts';
import type { Observer } from '../events.ts';
import type { SourceFile } from '../inputs.ts';
import { fingerprintOf, Journal, type Layout, layoutIn } from '../journal.ts';
import type { Checkpoint } from '../output-folder.ts';
import { filesOf, inputsOf } from '../pipeline-inputs.ts';
import type { ResultParts } from '../shuffle/join.ts';
import { runSteps, type StageRunner } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { planBudget } from './budget.ts';
import { readHead } from './cut-points.ts';
import { InlineWorker } from './inline-worker.ts';
import { Pool } from './pool.ts';
import { LARGEST_INLINE_BYTES, spawnWorker, takeLive } from './spawn-worker.ts';
import { type Destination, type LocalJob, type LocalSettings, LocalStage, type Parts } from './stage.ts';
import { Unpacking } from './unpack-ahead.ts';

const JOURNAL = 'journal';
/** Listing this many leaves more garbage than the workers can spare. */
const MANY_FILES = 20_000;

const MOST_INLINE_FILES = 1000;

/** The share of a task's memory that a table may take. The program may count on a little more. */
const TABLE_SHARE = 0.35;
const LARGEST_TABLE_BYTES = 256 * MIB;

/** Returns the result's parts, which lie in the checkpoint's folder or else in the workspace. */
export async function runLocally(
  pipeline: Pipeline,
  ownFiles: SourceFile[],
  settings: LocalSettings,
  workspace: Workspace,
  observer: Observer,
  wanted: Destination = { isStream: false },
): Promise<ResultParts> {
  const inputs = inputsOf(pipeline, ownFiles);
  const files = filesOf(inputs);
  const budget = planBudget(settings.memoryBytes, settings.workers, files.length, pipeline.fixedTaskBytes);
  if (budget.note) observer.note(budget.note);
  const isInline = runsInline(pipeline, files, settings);
  const destination = isInline ? { ...wanted, file: undefined } : wanted;
  const { checkpoint, file } = destination;
  const { earlyWorkers = [] } = settings;
  // They would take memory that the budget has given to others.
  for (const surplus of earlyWorkers.splice(isInline ? 0 : budget.workers)) surplus.kill('SIGKILL');
  const spawn = () =>
    takeLive(earlyWorkers) ?? spawnWorker(join(settings.programFolder, 'worker.cjs'), file !== undefined);
  const pool = isInline ? new Pool(() => new InlineWorker(), 1) : Pool.ofProcesses(spawn, budget.workers);
  let isWhole = false;
  workspace.onClose(async () => {
    await pool.stop();
    if (!isWhole) file?.discard();
  });
  const outputRoot = checkpoint?.folder ?? workspace.path('');
  const journal = checkpoint && openJournal(pipeline, { inputs, settings, observer }, checkpoint);
  const { workers, tableBytes } = layOut(pipeline, journal, {
    workers: pool.size,
    memoryBytes: settings.memoryBytes,
    tableBytes: Math.min(TABLE_SHARE * budget.taskBytes, LARGEST_TABLE_BYTES),
  });
  const job: LocalJob = { inputs, settings, workspace, observer, pool, workers, budget, outputRoot, destination };
  if (files.length >= MANY_FILES) collectGarbage();
  const unpackings: Unpacking[] = [];
  for (const input of inputs) {
    const unpacking = await Unpacking.plan(pipeline, input, workers);
    if (unpacking) unpackings.push(unpacking);
  }
  let stagesRun = journal?.stageCount ?? 0;
  const runner: StageRunner<Parts> = {
    async run(stage, position, outputs) {
      const unpacking = unpackings.find((one) => one.stage === stage);
      const own = unpacking ? { ...job, inputs: [unpacking.packed] } : job;
      const local = new LocalStage(own, stage, position, outputs, ++stagesRun);
      if (!journal) return local.run();
      const result = await flushDuring(local.outputFolder, local.run());
      flushTree(local.outputFolder);
      flush(outputRoot);
      return result;
    },
    read: async (_, parts) => parts.files.map(({ path }) => readFileSync(path, 'utf8')).join(''),
    discard: ({ folder }) => workspace.discard(folder),
  };
  const recorded = journal?.around(runner) ?? runner;
  const steps = [...unpackings.map(({ stage }) => stage), ...pipeline.steps];
  const result = await runSteps(
    { ...pipeline, steps },
    unpackings.reduce((inner, unpacking) => unpacking.around(inner, job), recorded),
    observer,
    tableBytes,
  );
  isWhole = true;
  void pool.stop();
  return { paths: result.files.map(({ path }) => path), join: result.areRanges ? 'concatenate' : pipeline.join };
}

/** A packed file may hold a thousand times its size. */
function runsInline(pipeline: Pipeline, files: SourceFile[], { mayRunInline, splitBytes }: LocalSettings): boolean {
  const isSmall =
    files.length <= MOST_INLINE_FILES &&
    sum(files.map(({ size }) => size)) <= Math.min(LARGEST_INLINE_BYTES, splitBytes);
  return (
    Boolean(pipeline.isQuickWhenSmall && mayRunInline && isSmall) &&
    !files.some((file) => isPacked(readHead(file, 16), file.path))
  );
}

/** A resumed job keeps its layout, but starts no table that only the first run's memory could hold. */
function layOut(pipeline: Pipeline, journal: Journal<Parts> | undefined, fresh: Layout): Layout {
  if (!journal) return fresh;
  const earlier = journal.layout ?? fresh;
  const hasUsedTable = stagesOf(pipeline).some(
    (stage) => journal.hasFinished(stage.name) && conditionsOf(stage).some(({ fits }) => fits),
  );
  const tableBytes = hasUsedTable ? earlier.tableBytes : Math.min(earlier.tableBytes, fresh.tableBytes);
  journal.layout = { ...earlier, tableBytes };
  return journal.layout;
}

/** The `--memory` that the stages kept in this folder were planned for. */
export function plannedMemoryIn(folder: string | undefined): number | undefined {
  return folder === undefined ? undefined : layoutIn(join(folder, JOURNAL))?.memoryBytes;
}

function openJournal(
  pipeline: Pipeline,
  { inputs, settings, observer }: Pick<LocalJob, 'inputs' | 'settings' | 'observer'>,
  checkpoint: Checkpoint,
): Journal<Parts> {
  const { folder } = checkpoint;
  // These decide the splits, which the census counts on, and the parts.
  const { reducers, evenParts, splitBytes, programFolder } = settings;
  const fingerprint = fingerprintOf(pipeline, inputs, { reducers, evenParts, splitBytes }, programFolder);
  const journal = new Journal<Parts>(join(folder, JOURNAL), fingerprint, observer);
  const isWhole = (parts: Parts) =>
    parts.files.every(({ path, size }) => statSync(path, { throwIfNoEntry: false })?.size === size);
  mkdirSync(folder, { recursive: true });
  if (!(checkpoint.resumes && journal.resume(isWhole))) {
    for (const name of readdirSync(folder)) rmSync(join(folder, name), { recursive: true });
  }
  checkpoint.isWorthKeeping = () => journal.stageCount > 0;
  return journal;
}
