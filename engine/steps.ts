import { isLoop, type Pipeline, type Stage, sideFilesOf, stagesOf } from '../lib/pipeline.ts';
import type { Observer, StagePosition, StageStats } from './events.ts';

/** What a runner must be able to do. `Output` is wherever it keeps a stage's parts. */
export interface StageRunner<Output> {
  run(
    stage: Stage,
    position: StagePosition,
    outputs: Map<string, Output>,
  ): Promise<{ output: Output; stats: StageStats }>;
  discard(output: Output): void;
}

function readsOutput(stage: Stage, name: string): boolean {
  return stage.inputs.includes(name) || sideFilesOf(stage).some((file) => 'outputOf' in file && file.outputOf === name);
}

/** Runs the steps in order, and returns the output of the last stage. */
export async function runSteps<Output>(
  pipeline: Pipeline,
  runner: StageRunner<Output>,
  observer: Observer,
): Promise<Output> {
  const stages = stagesOf(pipeline);
  const resultName = stages[stages.length - 1].name;
  const outputs = new Map<string, Output>();
  const outputLines = new Map<string, number>();

  function discard(name: string): void {
    const output = outputs.get(name);
    if (output !== undefined) runner.discard(output);
    outputs.delete(name);
  }

  async function runStage(stage: Stage, round?: number): Promise<void> {
    const number = stages.indexOf(stage) + 1;
    const position = { job: pipeline.name, name: stage.name, number, count: stages.length, round };
    observer.stageStarted(position);
    const { output, stats } = await runner.run(stage, position, outputs);
    discard(stage.name);
    outputs.set(stage.name, output);
    outputLines.set(stage.name, stats.outputLines);
    observer.stageFinished(stats);
  }

  for (const [index, step] of pipeline.steps.entries()) {
    if (!isLoop(step)) await runStage(step);
    else {
      for (let round = 1; round <= step.times; round++) {
        for (const stage of step.repeat) await runStage(stage, round);
        if (step.until !== undefined && outputLines.get(step.until)) break;
      }
    }
    const later = stagesOf({ ...pipeline, steps: pipeline.steps.slice(index + 1) });
    for (const name of outputs.keys()) {
      if (name !== resultName && !later.some((stage) => readsOutput(stage, name))) discard(name);
    }
  }
  return outputs.get(resultName) as Output;
}
