import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Pipeline } from '../../lib/pipeline.ts';
import type { Observer } from '../events.ts';
import { runSteps, type StageRunner } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { planBudget } from './budget.ts';
import { Pool } from './pool.ts';
import type { SizedFile } from './splits.ts';
import { type LocalSettings, LocalStage, type Parts } from './stage.ts';

/** Returns the paths of the result's parts, which lie in the workspace. */
export async function runLocally(
  pipeline: Pipeline,
  files: SizedFile[],
  settings: LocalSettings,
  workspace: Workspace,
  observer: Observer,
): Promise<string[]> {
  const budget = planBudget(settings.memoryBytes, settings.workers, pipeline.fixedTaskBytes);
  if (budget.note) observer.note(budget.note);
  const pool = new Pool(join(settings.programFolder, 'worker.cjs'), budget.workers);
  workspace.onClose(() => pool.stop());
  const job = { pipeline, files, settings, workspace, observer, pool, taskBytes: budget.taskBytes };
  let stagesRun = 0;
  const runner: StageRunner<Parts> = {
    run: (stage, position, outputs) => new LocalStage(job, stage, position, outputs, ++stagesRun).run(),
    read: async (_, parts) => parts.files.map(({ path }) => readFileSync(path, 'utf8')).join(''),
    discard: ({ folder }) => workspace.discard(folder),
  };
  const result = await runSteps(pipeline, runner, observer);
  void pool.stop();
  return result.files.map(({ path }) => path);
}
