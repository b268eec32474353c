// Gives a built-in job's stages other names, so that they can stand in a chain's pipeline beside its own.
import {
  type Argument,
  conditionsOf,
  type Invocation,
  isBranch,
  isLoop,
  type Stage,
  type Step,
} from '../../lib/pipeline.ts';

type Rename = (name: string) => string;

export function renamedArgument(argument: Argument, rename: Rename): Argument {
  if (typeof argument === 'string') return argument;
  return 'outputOf' in argument
    ? { outputOf: rename(argument.outputOf) }
    : { ...argument, name: rename(argument.name) };
}

function renamedStage(stage: Stage, rename: Rename): Stage {
  const program = (invocation?: Invocation) =>
    invocation && 'bundle' in invocation
      ? { ...invocation, args: invocation.args?.map((argument) => renamedArgument(argument, rename)) }
      : invocation;
  return {
    ...stage,
    name: rename(stage.name),
    inputs: stage.inputs.map(rename),
    mapper: program(stage.mapper),
    combiner: program(stage.combiner),
    reducer: program(stage.reducer),
    onlyIf: conditionsOf(stage).map((condition) => ({ ...condition, table: rename(condition.table) })),
  };
}

export function renamed(steps: Step[], rename: Rename): Step[] {
  return steps.map((step) => {
    if (isBranch(step)) return { ...step, ifEmpty: rename(step.ifEmpty), steps: renamed(step.steps, rename) };
    if (!isLoop(step)) return renamedStage(step, rename);
    const repeat = step.repeat.map((stage) => renamedStage(stage, rename));
    return { ...step, repeat, until: step.until && rename(step.until) };
  });
}
