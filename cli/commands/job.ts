// The command of a pipeline: `millrace wordcount`, `millrace tfidf` and the rest.
import type { Arguments, CommandModule } from 'yargs';
import { InputError } from '../../lib/errors.ts';
import { isUri } from '../../lib/hadoop-words.ts';
import { readValues } from '../../lib/options.ts';
import type { Job } from '../../pipelines/job.ts';
import { JobRunner } from '../job-runner.ts';
import { isReported, withReports } from '../reporting.ts';
import { Progress } from '../terminal/progress.ts';
import { declareOptions } from './options.ts';
import { type RunOptions, runOptionGroups, runOptions } from './run-options.ts';

const INPUT_HELP = 'An INPUT is a file, a folder, a glob, or - for stdin. gzip is read as is.';

export function jobCommand(job: Job): CommandModule {
  return {
    command: job.name,
    describe: job.summary,
    builder(parser) {
      const inputs = job.operands ?? (job.isFilter ? '[INPUT...]' : 'INPUT...');
      parser.usage(`$0 ${job.name} [options] ${inputs}\n\n${job.summary}.\n\nOutput: ${job.output}.\n${INPUT_HELP}`);
      for (const [args, purpose] of job.examples) parser.example(`$0 ${job.name} ${args}`, purpose);
      return declareOptions(parser, { ...job.optionGroups, ...runOptionGroups });
    },
    handler: (parsed) =>
      withJob(job, parsed, ({ runner, pipeline, files, output }) => runner.run(pipeline, files, output)),
  };
}

function inputWords(job: Job, words: string[]): string[] {
  if (words.length > 0) return words;
  if (job.isFilter) return ['-'];
  throw new InputError(`name the input. ${INPUT_HELP} See millrace ${job.name} --help.`);
}

/** Hands the planned job to `run`, and reports on it however it ends. */
export function withJob(
  job: Job,
  parsed: Arguments,
  run: (prepared: Awaited<ReturnType<typeof prepareJob>>) => Promise<void>,
): Promise<void> {
  const options = readValues(runOptions, parsed);
  if (options.explain && isReported(options))
    throw new InputError('--explain runs nothing, so there is nothing to report.');
  const progress = new Progress(job.name, options.quiet);
  return withReports(options, progress.history, async () => {
    const runner = new JobRunner(options, progress, job.writer);
    await runner.inWorkspace(async () => run(await prepareJob(job, parsed, runner, options, progress)));
  });
}

/** Checks the options, the input and the output, and plans the job. */
async function prepareJob(job: Job, parsed: Arguments, runner: JobRunner, options: RunOptions, progress: Progress) {
  const jobOptions = readValues(job.options, parsed);
  if (job.writer && (!options.output || isUri(options.output))) {
    throw new InputError(`${job.name} needs -o DIR, a folder on this machine.`);
  }
  const sideInputs = Object.entries(job.options).flatMap(([name, { placeholder }]) =>
    placeholder === 'FILE' && jobOptions[name] ? String(jobOptions[name]) : [],
  );
  const words = inputWords(job, parsed._.slice(1).map(String));
  const { inputs, output } = await runner.locate(words, [...sideInputs, ...(job.sourceFile ? [job.sourceFile] : [])]);
  const pipeline = await job.plan(jobOptions, { ...inputs, ...runner.surroundings }, progress);
  return { runner, pipeline, files: inputs.files, output, options };
}
