// Fills in what a pipeline's description leaves out, and checks it. Built-in jobs and users' jobs both come through here.
import { fileURLToPath } from 'node:url';
import { excerpt, InputError } from '../lib/errors.ts';
import {
  type Argument,
  type Branch,
  type Invocation,
  JOB_INPUT,
  type Pipeline,
  type Shuffle,
  type Stage,
  type Step,
  sideFilesOf,
  stagesOf,
} from '../lib/pipeline.ts';
import type { Stage as PublicStage } from '../lib/public-types.ts';
import type { Program } from '../lib/task/program.ts';
import { GIVEN_FILE_SUFFIX, mapperOf } from './user/functions.ts';

type Role = 'mapper' | 'combiner' | 'reducer';

/** A program is given by name if it is built, and by value if it is the user's. */
export type StageDescription = Partial<Omit<Stage, Role>> &
  Partial<Record<Role, Invocation | Program>> &
  Pick<PublicStage, 'singleReducer' | 'sideFiles'>;
type LoopDescription = { repeat: StageDescription[]; times: number; until?: string };
export type PipelineDescription = Partial<Omit<Pipeline, 'steps'>> & {
  steps: (StageDescription | LoopDescription | Branch)[];
};

export interface DefinedPipeline extends Pipeline {
  /** Those that were given by value. An invocation of OWN_BUNDLE chooses one by its place here. */
  programs: Program[];
  /** Side files whose lines are yet to be read. */
  givenFiles: { name: string; path: string; lines: string[] }[];
}

export const OWN_BUNDLE = 'job';
export const PIPELINE_CHOICE = '--pipeline=';
export const PROGRAM_CHOICE = '--program=';

/** Sorting whole lines gives a reducer its values in one order on every runner. */
const BY_KEY: Shuffle = { keyFields: 'line', partition: { fields: 1 } };

const STAGE_PROPERTIES =
  'name inputs mapper combiner reducer singleReducer sideFiles shuffle appends reports limit takesWholeParts onlyIf'.split(
    ' ',
  );

export function definePipeline(description: PipelineDescription): DefinedPipeline {
  if (!Array.isArray(description?.steps) || description.steps.length === 0)
    throw new InputError('a pipeline needs a list of steps.');
  const builder = new Builder(description.steps);
  for (const step of description.steps) builder.add(step);
  if (!description.join) builder.orderResult();
  const { steps, programs, givenFiles } = builder;
  const pipeline = { name: 'job', cut: 'text', join: 'merge', ...description, steps, programs, givenFiles } as const;
  checkNames(pipeline);
  return pipeline;
}

class Builder {
  readonly steps: Step[] = [];
  readonly programs: Program[] = [];
  readonly givenFiles: DefinedPipeline['givenFiles'] = [];
  /** What the next stage reads by default. */
  private current = JOB_INPUT;
  private stageCount = 0;
  /** Stages whose output is a side file or ends a loop, and so is not passed on. */
  private readonly asides: Set<string | undefined>;
  private readonly renamed = new Map<string, string>();

  constructor(steps: PipelineDescription['steps']) {
    const stages = steps.flatMap((step) => ('repeat' in step ? step.repeat : 'ifEmpty' in step ? [] : step));
    const sideFiles = stages.flatMap(({ sideFiles = {} }) => Object.values(sideFiles));
    this.asides = new Set([
      ...sideFiles.flatMap((file) => (typeof file === 'object' && 'outputOf' in file ? file.outputOf : [])),
      ...steps.flatMap((step) => ('repeat' in step && step.until) || []),
    ]);
  }

  add(step: PipelineDescription['steps'][number]): void {
    if ('ifEmpty' in step) this.steps.push(step);
    else if ('repeat' in step) this.addLoop(step);
    else this.steps.push(this.stage(step));
  }

  /** A round reads the one before it because its last stage takes the name of the stage before the loop. */
  private addLoop({ repeat, times, until }: LoopDescription): void {
    if (!Number.isSafeInteger(times) || times < 0) throw new InputError('a loop needs times: the most rounds to run.');
    const isChained = repeat.some(({ inputs }) => !inputs);
    if (isChained && this.current === JOB_INPUT) this.add({});
    const entrance = this.current;
    const last = isChained ? repeat.findLast(({ name }) => !this.asides.has(name)) : undefined;
    if (last?.name) this.renamed.set(last.name, entrance);
    const stages = repeat.map((stage, index) =>
      this.stage(index === repeat.lastIndexOf(last as StageDescription) ? { ...stage, name: entrance } : stage),
    );
    if (until !== undefined && !stages.some(({ name }) => name === until))
      throw new InputError(`until names ${excerpt(until)}, which is no stage of its loop.`);
    this.steps.push({ repeat: stages, times, until });
  }

  /** A reducer may write any keys, so only another shuffle gives the result one order for any count of reducers. */
  orderResult(): void {
    const last = this.steps[this.steps.length - 1];
    if (!('shuffle' in last && last.shuffle?.partition === 'single'))
      this.add({ name: 'sorted-result', shuffle: BY_KEY });
  }

  private stage(description: StageDescription): Stage {
    const { name = `stage-${this.stageCount + 1}`, inputs, singleReducer, sideFiles = {}, ...rest } = description;
    this.stageCount++;
    const unknown = Object.keys(description).find((property) => !STAGE_PROPERTIES.includes(property));
    if (unknown)
      throw new InputError(
        `the stage ${name} has a property ${unknown}. A stage takes ${STAGE_PROPERTIES.slice(0, 7).join(', ')}.`,
      );
    const sources = (inputs ?? [this.current]).map((input) => this.renamed.get(input) ?? input);
    const readsInput = sources.includes(JOB_INPUT);
    const sideArgs = Object.entries(sideFiles).flatMap(([label, file]): Argument[] => [
      `--side-name=${label}`,
      '--side-file',
      this.sideFile(file),
    ]);
    const invoke = (role: Role, program = description[role]): Invocation | undefined => {
      if (!program || 'bundle' in Object(program) || 'command' in Object(program))
        return program as Invocation | undefined;
      const kind = role === 'mapper' ? 'mapper' : 'reducer';
      if ((program as Program).kind !== kind)
        throw new InputError(
          `the ${role} of the stage ${name} must come from define${kind === 'mapper' ? 'Mapper' : 'Reducer'}.`,
        );
      const choice = `${PROGRAM_CHOICE}${this.programs.push(program as Program) - 1}`;
      return {
        bundle: OWN_BUNDLE,
        args: [choice, ...sideArgs, ...(role === 'mapper' && !readsInput ? ['--records'] : [])],
      };
    };
    const hasShuffle = rest.reducer || rest.combiner || singleReducer;
    const shuffle =
      rest.shuffle ?? (singleReducer ? { ...BY_KEY, partition: 'single' } : hasShuffle ? BY_KEY : undefined);
    if (!this.asides.has(name)) this.current = name;
    const mapper = invoke('mapper', rest.mapper ?? (readsInput ? FIELDS_MAPPER : undefined));
    return {
      ...rest,
      name,
      inputs: sources,
      mapper,
      combiner: invoke('combiner'),
      reducer: invoke('reducer'),
      shuffle,
    };
  }

  private sideFile(file: string | URL | { outputOf: string }): Argument {
    if (typeof file === 'object' && 'outputOf' in file)
      return { outputOf: this.renamed.get(file.outputOf) ?? file.outputOf };
    const path = typeof file === 'string' ? file : fileURLToPath(file);
    const known = this.givenFiles.find((given) => given.path === path);
    return (
      known ??
      this.givenFiles[
        this.givenFiles.push({ name: `side-${this.givenFiles.length}${GIVEN_FILE_SUFFIX}`, path, lines: [] }) - 1
      ]
    );
  }
}

/** The job's input is text, which must be decoded before it can be records. */
const FIELDS_MAPPER = /* @__PURE__ */ mapperOf((line, { emit }) => {
  if (line !== '') emit(...(line.split('\t') as [string]));
});

function checkNames(pipeline: Pipeline): void {
  const known = new Set([JOB_INPUT]);
  for (const stage of stagesOf(pipeline)) {
    const { name, inputs } = stage;
    // A name becomes part of paths and scripts.
    if (!/^[a-z][\w-]*$/i.test(name) || name === JOB_INPUT) {
      throw new InputError(
        `a stage cannot be called ${excerpt(name)}. Use letters, digits, - and _, and not "${JOB_INPUT}".`,
      );
    }
    const sideOutputs = sideFilesOf(stage).flatMap((file) => ('outputOf' in file ? file.outputOf : []));
    const missing =
      inputs.find((input) => !known.has(input)) ??
      sideOutputs.find((output) => output === JOB_INPUT || !known.has(output));
    if (missing) throw new InputError(`the stage ${name} reads ${excerpt(missing)}, which no earlier stage writes.`);
    if (inputs.length === 0 || (inputs.length > 1 && inputs.includes(JOB_INPUT))) {
      throw new InputError(
        `the stage ${name} must read either the job's input or earlier stages. Map the input in a stage of its own.`,
      );
    }
    known.add(name);
  }
}
