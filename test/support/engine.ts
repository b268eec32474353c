import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findInputs } from '../../engine/inputs.ts';
import { runLocally } from '../../engine/local/runner.ts';
import { shellScript } from '../../engine/shell/script.ts';
import { Workspace } from '../../engine/workspace.ts';
import { DIST, run, scratch } from './command.ts';

async function prepare(steps, files) {
  const inputs = await findInputs([scratch(files)], () => {});
  return [{ name: 'trial', cut: 'bytes', steps, join: 'merge' }, inputs.files];
}

/** Runs stages on the local runner. Returns the parts' text and what the runner reported. */
export async function runStages(steps, files, settings = {}) {
  const seen = { statuses: [], stages: [], stats: [], progress: [] };
  const observer = {
    note() {},
    warn() {},
    status: (text) => seen.statuses.push(text),
    progress: (...figures) => seen.progress.push(figures),
    stageStarted: (position) => seen.stages.push(position),
    stageFinished: (stats) => seen.stats.push(stats),
  };
  const all = {
    programFolder: DIST,
    workers: 2,
    splitBytes: 2 ** 20,
    memoryBytes: 2 ** 30,
    patience: { attempts: 1, timeoutMs: 0 },
    ...settings,
  };
  const workspace = new Workspace(scratch());
  try {
    const { paths } = await runLocally(...(await prepare(steps, files)), all, workspace, observer);
    return { parts: paths.map((path) => readFileSync(path, 'utf8')), ...seen };
  } finally {
    await workspace.close();
  }
}

export async function runStagesAsScript(steps, files) {
  const script = shellScript(...(await prepare(steps, files)), { programFolder: DIST });
  return run('sh', [join(scratch({ 'job.sh': script }), 'job.sh')]);
}

export const sh = (script) => ({ command: ['sh', '-c', script] });
