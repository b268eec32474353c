// The job's own input and a pipeline's further ones, which the runners treat alike.
import { JOB_INPUT, type Pipeline, type PipelineInput, type Stage, stagesOf } from '../lib/pipeline.ts';
import type { SourceFile } from './inputs.ts';

export interface NamedInput extends PipelineInput {
  name: string;
  /** Sets the names of its temporary files apart from those of the others. */
  suffix: string;
  files: SourceFile[];
}

/** Those that some stage reads. `files` are the job's own. */
export function inputsOf(pipeline: Pipeline, files: SourceFile[]): NamedInput[] {
  const { cut, separators, reading, peekArgs, readers, inputs } = pipeline;
  const own = { name: JOB_INPUT, suffix: '', files, cut, separators, reading, peekArgs, readers };
  if (!inputs) return [own];
  const further = Object.entries(inputs).map(([name, input]) => ({ ...input, name, suffix: `-${name}` }) as NamedInput);
  return [own, ...further].filter((input) => stagesOf(pipeline).some((stage) => inputOf(stage, [input])));
}

/** Undefined for a stage that reads the outputs of others. */
export function inputOf<Input extends { name: string }>(stage: Stage, inputs: Input[]): Input | undefined {
  return inputs.find(({ name }) => stage.inputs.includes(name));
}

export function filesOf(inputs: NamedInput[]): SourceFile[] {
  return inputs.length === 1 ? inputs[0].files : inputs.flatMap(({ files }) => files);
}
