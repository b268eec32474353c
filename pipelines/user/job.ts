// The job of `millrace run`: a pipeline from a user's own file.

import { encodingOption } from '../../formats/input/decode.ts';
import { readPersonalLines } from '../../formats/input/personal-files.ts';
import { decodesByLine } from '../../formats/input/sniff.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { type Options, text, toArguments } from '../../lib/options.ts';
import { invocationsOf, stagesOf } from '../../lib/pipeline.ts';
import { escapeField } from '../../lib/records/escape.ts';
import { type DefinedPipeline, OWN_BUNDLE, PIPELINE_CHOICE } from '../define-pipeline.ts';
import { defineJob, type Job } from '../job.ts';
import { paramOption } from './functions.ts';

const ownOptions = {
  ...paramOption,
  pipeline: text('NAME', 'Which pipeline of the file to run (default: its default export, or else its last)'),
  encoding: encodingOption,
};

export interface LoadedJob {
  bundlePath: string;
  pipeline: DefinedPipeline & { place: number };
}

export function userJob(load: (pipelineName?: string) => Promise<LoadedJob>): Job {
  return defineJob({
    name: 'run',
    summary: 'Run a pipeline of your own, from a TypeScript or JavaScript file',
    output: "the last stage's records, sorted unless that stage has a single reducer",
    operands: 'FILE INPUT...',
    examples: [
      ['job.ts logs/', 'The file is bundled with its imports'],
      ['job.ts hdfs:///logs --runner hadoop --param day=monday', 'On a cluster, with a value for the tasks'],
    ],
    options: ownOptions,
    optionGroups: { Job: ownOptions },

    async plan(options, _, listener) {
      const { encoding } = options;
      const bad = options.param?.find((setting) => !/^[^=]+=/.test(setting));
      if (bad !== undefined) throw new InputError(`--param takes NAME=VALUE, not ${excerpt(bad)}`);
      const { bundlePath, pipeline } = await load(options.pipeline);
      for (const file of pipeline.givenFiles) {
        const lines = await readPersonalLines(file.path, listener, encoding);
        file.lines = lines.map((line) => line.split('\t').map(escapeField).join('\t'));
      }
      for (const stage of stagesOf(pipeline)) {
        for (const invocation of invocationsOf(stage)) {
          if (!('bundle' in invocation) || invocation.bundle !== OWN_BUNDLE) continue;
          const spec: Options = { ...paramOption, ...(invocation === stage.mapper && { encoding: encodingOption }) };
          invocation.bundle = bundlePath;
          invocation.args?.push(`${PIPELINE_CHOICE}${pipeline.place}`, ...toArguments(spec, options));
        }
      }
      return {
        ...pipeline,
        cut: decodesByLine(encoding ?? '') ? pipeline.cut : 'never',
        reading: { wants: 'lines', encoding },
        peekArgs: ['--as=lines', ...toArguments({ encoding: encodingOption }, options)],
      };
    },
  });
}
