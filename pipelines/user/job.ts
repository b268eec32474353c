// The job of `millrace run`: a pipeline from a user's own file.

import { dirname, resolve } from 'node:path';
import { encodingOption } from '../../formats/input/decode.ts';
import { readPersonalLines } from '../../formats/input/personal-files.ts';
import { readingOptions } from '../../formats/input/read-text.ts';
import { decodesByLine } from '../../formats/input/sniff.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { type Options, text, toArguments, type Values } from '../../lib/options.ts';
import { invocationsOf, type Pipeline, stagesOf } from '../../lib/pipeline.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { type DefinedPipeline, OWN_BUNDLE, PIPELINE_CHOICE } from '../define-pipeline.ts';
import { defineJob, type Job, type JobInput, type PlanListener } from '../job.ts';
import { planChain } from '../typed/plan.ts';
import type { LoadedPipeline } from './job-runtime.ts';
import { jsonOption, paramOption } from './settings.ts';

const ownOptions = {
  ...paramOption,
  pipeline: text('NAME', 'Which pipeline of the file to run (default: its default export, or else its last)'),
  ...jsonOption,
  ...readingOptions,
};

export interface LoadedJob {
  file: string;
  bundlePath: string;
  pipeline: LoadedPipeline;
}

export function userJob(load: (pipelineName?: string) => Promise<LoadedJob>): Job {
  return defineJob({
    name: 'run',
    summary: 'Run a job of your own, from a TypeScript or JavaScript file',
    output: "a chain's items, a list as fields and an object as JSON; or a pipeline's last records",
    operands: 'FILE [INPUT...]',
    examples: [
      ['job.ts logs/', 'The file is bundled with its imports'],
      ['job.ts hdfs:///logs --runner hadoop --param day=monday', 'On a cluster, with a value for the tasks'],
    ],
    options: ownOptions,
    optionGroups: { Job: ownOptions },

    isInputOptional: true,

    async plan(options, input, listener) {
      const bad = options.param?.find((setting) => !/^[^=]+=/.test(setting));
      if (bad !== undefined) throw new InputError(`--param takes NAME=VALUE, not ${excerpt(bad)}`);
      const { file, bundlePath, pipeline: loaded } = await load(options.pipeline);
      const settings = {
        defaults: { encoding: options.encoding, 'skip-bad-records': options['skip-bad-records'] },
        args: toArguments({ ...paramOption, ...jsonOption }, options),
        folders: [dirname(resolve(file)), process.cwd()],
      };
      const pipeline =
        'sources' in loaded
          ? await planChain(loaded, settings, input, listener)
          : await planDefined(loaded, options, input, listener);
      for (const invocation of stagesOf(pipeline).flatMap(invocationsOf)) {
        if (!('bundle' in invocation) || invocation.bundle !== OWN_BUNDLE) continue;
        invocation.bundle = bundlePath;
        invocation.args?.push(`${PIPELINE_CHOICE}${loaded.place}`);
      }
      return pipeline;
    },
  });
}

async function planDefined(
  pipeline: DefinedPipeline,
  options: Values<typeof ownOptions>,
  input: JobInput,
  listener: PlanListener,
): Promise<Pipeline> {
  const { encoding, 'skip-bad-records': skips } = options;
  if (!input.isGiven) throw new InputError("name the input after the job's file. See millrace run --help.");
  if (options.json) throw new InputError('--json prints the items of a chain, and this job is made by definePipeline.');
  for (const file of pipeline.givenFiles) {
    const lines = await readPersonalLines(file.path, listener, encoding);
    file.lines = lines.map((line) => line.split('\t').map(escapeField).join('\t'));
  }
  for (const stage of stagesOf(pipeline)) {
    for (const invocation of invocationsOf(stage)) {
      if (!('bundle' in invocation) || invocation.bundle !== OWN_BUNDLE) continue;
      const spec: Options = { ...paramOption, ...(invocation === stage.mapper && readingOptions) };
      invocation.args?.push(...toArguments(spec, options));
    }
  }
  return {
    ...pipeline,
    cut: decodesByLine(encoding ?? '') ? pipeline.cut : 'never',
    reading: { wants: 'lines', encoding, 'skip-bad-records': skips },
    peekArgs: ['--as=lines', ...toArguments({ encoding: encodingOption }, options)],
  };
}
