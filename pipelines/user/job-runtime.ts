// What `millrace` means inside the bundle of a user's job, and how that bundle answers those who load it.

import { resolve } from 'node:path';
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
import { type Compiled, compile } from '../typed/compile.ts';
import { Chain } from '../typed/dataset.ts';
import { outlineOf, sourcesIn } from '../typed/library.ts';
import { describeThrow, sourcePlace } from './errors.ts';

export { mapperOf as defineMapper, reducerOf as defineReducer } from './functions.ts';

/** Its tasks find it by its `place`. */
export type LoadedPipeline = (DefinedPipeline | Compiled) & { place: number };

export interface JobBundle extends Bundle {
  /** By default, the one that the file exports, runs or defines last. `file` is the path that was bundled. */
  pipeline(name: string | undefined, file: string): Promise<LoadedPipeline>;
}

const defined: (DefinedPipeline | Chain)[] = [];
let finishLoading: (chosen: unknown) => void;

export function definePipeline(description: PipelineDescription): DefinedPipeline {
  const pipeline = define(description);
  defined.push(pipeline);
  return pipeline;
}

export const { lines, table, documents, from, wordcount, tf, df, tfidf, similar, links, pagerank, itemsets, rules } =
  sourcesIn({
    onMade: (chain) => defined.push(chain),
    collect: run,
    test: run,
  });

const compiled = new Map<Chain, Compiled>();

function inStages(job: DefinedPipeline | Chain): DefinedPipeline | Compiled {
  if (!(job instanceof Chain)) return job;
  if (!compiled.has(job)) compiled.set(job, compile(job.node));
  return compiled.get(job) as Compiled;
}

/** `collect` names its chain by its outline, and by its place among those with that outline which the file made. */
function findChain([, outline, place]: string[], file: string): Chain {
  const isInFile = ({ node }: Chain) =>
    resolve(sourcePlace(node.origin.stack ?? '')?.replace(/:\d+$/, '') ?? '') === file;
  const alike = defined.filter((job) => job instanceof Chain).filter((job) => outlineOf(job.node) === outline);
  const found = alike.filter(isInFile)[Number(place)];
  if (found) return found;
  throw new InputError(
    `tasks load ${file} only as far as its first collect, and do not find this job there. ` +
      'Make the job at the top level of its file, above any collect. Pass what varies in params, or as the input.',
  );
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

  async function pipeline(name: string | undefined, file: string) {
    const chosen = await load();
    const found =
      name === undefined
        ? (defined.find((one) => one === chosen) ?? defined.at(-1))
        : name.startsWith('chain:')
          ? findChain(name.split(':'), file)
          : defined.findLast((one) => 'name' in one && one.name === name);
    if (!found) {
      const which = name === undefined ? 'no pipeline' : `no pipeline called ${excerpt(name)}`;
      throw new InputError(
        `the job's file defines ${which}. Export a chain such as lines().countBy(…), or call definePipeline at its top level, before any call of run.`,
      );
    }
    return { ...inStages(found), place: defined.indexOf(found) };
  }

  async function open(given: string[]) {
    const choices = [PIPELINE_CHOICE, PROGRAM_CHOICE];
    const [place, number] = choices.map((choice) =>
      given.find((word) => word.startsWith(choice))?.slice(choice.length),
    );
    await load();
    const job = defined[Number(place)];
    const program = job && inStages(job).programs[Number(number)];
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
