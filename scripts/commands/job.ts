// The command of a pipeline: `millrace wordcount`, `millrace tfidf` and the rest.
import { isatty } from 'node:tty';
import type { CommandModule } from 'yargs';
import { InputError } from '../../lib/errors.ts';
import { isUri } from '../../lib/hadoop/words.ts';
import { readValues } from '../../lib/options.ts';
import type { Job } from '../../pipelines/job.ts';
import { JobRunner } from '../job-runner.ts';
import { Progress } from '../terminal/progress.ts';
import { declareOptions } from './options.ts';
import { runOptionGroups, runOptions } from './run-options.ts';

const INPUT_HELP = 'An INPUT is a file, a folder, a glob, or - for stdin. gzip is read as is.';

export function jobCommand(job: Job): CommandModule {
  return {
    command: job.name,
    describe: job.summary,
    builder(parser) {
      const inputs = job.isFilter ? '[INPUT...]' : 'INPUT...';
      parser.usage(`$0 ${job.name} [options] ${inputs}\n\n${job.summary}.\n\nOutput: ${job.output}.\n${INPUT_HELP}`);
      for (const [args, purpose] of job.examples) parser.example(`$0 ${job.name} ${args}`, purpose);
      return declareOptions(parser, { ...job.optionGroups, ...runOptionGroups });
    },
    handler: (parsed) => runJob(job, parsed._.slice(1).map(String), parsed),
  };
}

function inputWords(job: Job, words: string[]): string[] {
  if (words.length > 0) return words;
  if (job.isFilter || !isatty(0)) return ['-'];
  throw new InputError(`name the input. ${INPUT_HELP} See millrace ${job.name} --help.`);
}

async function runJob(job: Job, words: string[], parsed: Record<string, unknown>): Promise<void> {
  const options = readValues(runOptions, parsed);
  const jobOptions = readValues(job.options, parsed);
  if (job.writer && (!options.output || isUri(options.output))) {
    throw new InputError(`${job.name} needs -o DIR, a folder on this machine.`);
  }
  const progress = new Progress(job.name, options.quiet);
  const runner = new JobRunner(options, progress, job.writer);
  const { inputs, output } = await runner.locate(inputWords(job, words));
  await runner.run(await job.plan(jobOptions, inputs, progress), inputs.files, output);
}
