// What `millrace` means inside the bundle of a user's job, and how that bundle answers those who load it.

import { type Bundle, runStandalone } from '../../engine/standalone/run.ts';
import { excerpt, exitCodeOf, InputError, messageOf } from '../../lib/errors.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import {
  type DefinedPipeline,
  definePipeline as define,
  PIPELINE_CHOICE,
  type PipelineDescription,
  PROGRAM_CHOICE,
} from '../define-pipeline.ts';
import { describeThrow } from './errors.ts';

export { mapperOf as defineMapper, reducerOf as defineReducer } from './functions.ts';

export interface JobBundle extends Bundle {
  /** By default, the one that the file exports, runs or defines last. Its tasks find it by its `place`. */
  pipeline(name?: string): Promise<DefinedPipeline & { place: number }>;
}

const defined: DefinedPipeline[] = [];
let finishLoading: (chosen: unknown) => void;

export function definePipeline(description: PipelineDescription): DefinedPipeline {
  return defined[defined.push(define(description)) - 1];
}

/** A script that runs its own pipeline is read only as far as that call. */
export function run(job: unknown): Promise<never> {
  finishLoading(job);
  return new Promise(() => {});
}

export function loaded(defaultExport: unknown): void {
  finishLoading(defaultExport);
}

function unavailable(): never {
  throw new Error("openIndex and createStream cannot be used in a job's tasks, or above its call of run");
}

export { unavailable as openIndex, unavailable as createStream };

export function serveJob(evaluate: () => Promise<void>): JobBundle {
  let loading: Promise<unknown> | undefined;
  function load(): Promise<unknown> {
    // Stdout is for records.
    for (const method of ['log', 'info', 'debug'] as const) console[method] = console.error;
    loading ??= new Promise((resolve, reject) => {
      finishLoading = resolve;
      evaluate().catch((error) => reject(describeThrow(error, 'the job could not be loaded')));
    });
    return loading;
  }

  async function pipeline(name?: string) {
    const chosen = await load();
    const found =
      name === undefined
        ? (defined.find((one) => one === chosen) ?? defined.at(-1))
        : defined.findLast((one) => one.name === name);
    if (!found) {
      const which = name === undefined ? 'no pipeline' : `no pipeline called ${excerpt(name)}`;
      throw new InputError(
        `the job's file defines ${which}. Call definePipeline at its top level, before any call of run.`,
      );
    }
    return { ...found, place: defined.indexOf(found) };
  }

  async function open(given: string[]) {
    const choices = [PIPELINE_CHOICE, PROGRAM_CHOICE];
    const [place, number] = choices.map((choice) =>
      given.find((word) => word.startsWith(choice))?.slice(choice.length),
    );
    await load();
    const program = defined[Number(place)]?.programs[Number(number)];
    if (!program)
      throw new InputError(`choose one of the job's programs with ${PIPELINE_CHOICE}N and ${PROGRAM_CHOICE}N.`);
    return { program, args: given.filter((word) => !choices.some((choice) => word.startsWith(choice))) };
  }

  const main = (given: string[]) =>
    open(given).then(
      ({ program, args }) => runStandalone(`job-${program.kind}`, program, args),
      (error) => {
        new Reporter('job-worker').error(messageOf(error));
        process.exit(exitCodeOf(error));
      },
    );
  return { pipeline, open, main };
}
