import { mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Pipeline } from '../../lib/pipeline.ts';
import type { Observer } from '../events.ts';
import type { SourceFile } from '../inputs.ts';
import { fingerprintOf, Journal } from '../journal.ts';
import type { Checkpoint } from '../output-folder.ts';
import { runSteps, type StageRunner } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { planBudget } from './budget.ts';
import { collectGarbage } from './garbage.ts';
import { Pool } from './pool.ts';
import { type LocalJob, type LocalSettings, LocalStage, type Parts } from './stage.ts';

const JOURNAL = 'journal';
/** Listing this many leaves more garbage than the workers can spare. */
const MANY_FILES = 20_000;

/** Returns the paths of the result's parts, which lie in the checkpoint's folder or else in the workspace. */
export async function runLocally(
  pipeline: Pipeline,
  files: SourceFile[],
  settings: LocalSettings,
  workspace: Workspace,
  observer: Observer,
  checkpoint?: Checkpoint,
): Promise<string[]> {
  const budget = planBudget(settings.memoryBytes, settings.workers, files.length, pipeline.fixedTaskBytes);
  if (budget.note) observer.note(budget.note);
  const pool = new Pool(join(settings.programFolder, 'worker.cjs'), budget.workers);
  workspace.onClose(() => pool.stop());
  const outputRoot = checkpoint?.folder ?? workspace.path('');
  const job = { pipeline, files, settings, workspace, observer, pool, budget, outputRoot };
  const journal = checkpoint && openJournal(job, files, checkpoint);
  if (files.length >= MANY_FILES) collectGarbage();
  let stagesRun = journal?.stageCount ?? 0;
  const runner: StageRunner<Parts> = {
    run: (stage, position, outputs) => new LocalStage(job, stage, position, outputs, ++stagesRun).run(),
    read: async (_, parts) => parts.files.map(({ path }) => readFileSync(path, 'utf8')).join(''),
    discard: ({ folder }) => workspace.discard(folder),
  };
  const result = await runSteps(pipeline, journal?.around(runner) ?? runner, observer);
  void pool.stop();
  return result.files.map(({ path }) => path);
}

function openJournal(
  { pipeline, settings, observer }: LocalJob,
  files: SourceFile[],
  checkpoint: Checkpoint,
): Journal<Parts> {
  const { folder } = checkpoint;
  // These decide the splits, which the census counts on, and the parts.
  const { workers, reducers, splitBytes, memoryBytes, programFolder } = settings;
  const fingerprint = fingerprintOf(pipeline, files, { workers, reducers, splitBytes, memoryBytes }, programFolder);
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
