// The command of a pipeline: `millrace wordcount`, `millrace tfidf` and the rest.
import { availableParallelism, tmpdir } from 'node:os';
import { isatty } from 'node:tty';
import type { CommandModule } from 'yargs';
import { findInputs, saveStreams } from '../../engine/inputs.ts';
import { runLocally } from '../../engine/local/runner.ts';
import { OutputFolder } from '../../engine/output-folder.ts';
import { shellScript } from '../../engine/shell/script.ts';
import { joinParts } from '../../engine/shuffle/join.ts';
import { Workspace } from '../../engine/workspace.ts';
import { InputError } from '../../lib/errors.ts';
import type { Job } from '../../pipelines/job.ts';
import { PROGRAM_FOLDER } from '../installation.ts';
import { Progress } from '../terminal/progress.ts';
import { untilInterrupted } from '../terminal/signals.ts';
import { writeStdout } from '../terminal/stdout.ts';
import { declareOptions, valuesOf } from './options.ts';
import { runOptions } from './run-options.ts';

const INPUT_HELP = 'An INPUT is a file, a folder, a glob, or - for stdin. gzip is read as is.';

export function jobCommand(job: Job): CommandModule {
  return {
    command: job.name,
    describe: job.summary,
    builder(parser) {
      const inputs = job.isFilter ? '[INPUT...]' : 'INPUT...';
      parser.usage(`$0 ${job.name} [options] ${inputs}\n\n${job.summary}.\n\nOutput: ${job.output}.\n${INPUT_HELP}`);
      for (const [args, purpose] of job.examples) parser.example(`$0 ${job.name} ${args}`, purpose);
      return declareOptions(parser, { ...job.optionGroups, Running: runOptions });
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
  const options = valuesOf(runOptions, parsed);
  const jobOptions = valuesOf(job.options, parsed);
  const progress = new Progress(job.name, options.quiet);
  const inputs = await findInputs(inputWords(job, words), (message) => progress.warn(message));
  const output = options.output ? new OutputFolder(options.output, options.overwrite, inputs.files) : undefined;
  output?.check();
  const pipeline = await job.plan(jobOptions, inputs, progress);

  if (options.explain) {
    const script = shellScript(pipeline, inputs.files, {
      programFolder: PROGRAM_FOLDER,
      tmpDir: options['tmp-dir'],
      output,
    });
    return writeStdout([Buffer.from(script)]);
  }

  const workspace = new Workspace(options['tmp-dir'] ?? tmpdir());
  workspace.onClose(() => progress.clearLine());
  await untilInterrupted(workspace, async () => {
    const commit = output?.prepare(workspace);
    await saveStreams(inputs.files, workspace);
    const settings = {
      programFolder: PROGRAM_FOLDER,
      workers: options.workers ?? availableParallelism(),
      reducers: options.reducers,
      splitBytes: options['split-size'],
      memoryBytes: options.memory,
    };
    const parts = await runLocally(pipeline, inputs.files, settings, workspace, progress);
    if (commit) commit(parts);
    else await writeStdout(joinParts(parts, pipeline.join, workspace.path('joined')));
  });
  progress.finish(output?.path, pipeline.emptyResult);
}
