// What `millrace index` adds to an ordinary job, and the index that `search --corpus` builds in passing.
import { existsSync } from 'node:fs';
import type { CommandModule } from 'yargs';
import { InputError } from '../../lib/errors.ts';
import { flag, readValues, text } from '../../lib/options.ts';
import indexJob from '../../pipelines/search-index.ts';
import { dumpIndex } from '../../search/dump.ts';
import { Index } from '../../search/store/reader.ts';
import { JobRunner } from '../job-runner.ts';
import { Progress } from '../terminal/progress.ts';
import { writeStdout } from '../terminal/stdout.ts';
import { jobCommand } from './job.ts';
import { runOptions } from './run-options.ts';

const modeOptions = {
  update: flag('Bring the index that -o names in line with the input, reading only the files that have changed'),
  add: flag('Add the input to that index, replacing documents that have the same ids and removing none'),
  upgrade: text('DIR', 'Convert an index of an earlier format where it lies, without its sources'),
  dump: text('DIR', 'Check an index and print term TAB df TAB documents, instead of building one'),
};

export function indexCommand(): CommandModule {
  const groups = { 'An index that exists': modeOptions, ...indexJob.optionGroups };
  const building = jobCommand({ ...indexJob, optionGroups: groups });
  return {
    ...building,
    async handler(parsed) {
      const modes = readValues(modeOptions, parsed);
      const { output, peek, overwrite, resume, explain } = readValues(runOptions, parsed);
      const [mode, other] = Object.entries(modes).flatMap(([name, value]) => (value ? name : []));
      if (mode === undefined) return building.handler(parsed);
      if (other) throw new InputError(`give --${mode} or --${other}, not both.`);
      if (modes.dump) {
        if (parsed._.length > 1 || output) throw new InputError('--dump takes one index, and prints to stdout.');
        return writeStdout(dumpIndex(new Index(modes.dump)));
      }
      const [unfit] = Object.entries({ overwrite, resume, explain }).find(([, value]) => value) ?? [];
      if (unfit) throw new InputError(`--${mode} changes an index where it lies, and cannot go with --${unfit}.`);
      const { updateIndex, upgradeIndex } = await import('../indexing/commands.ts');
      if (modes.upgrade) return upgradeIndex(modes.upgrade, parsed);
      // The first update is a build, so a script needs only one command.
      if (peek || !output || !existsSync(output)) return building.handler(parsed);
      return updateIndex(output, modes.add, parsed);
    },
  };
}

export async function withTemporaryIndex(
  inputs: string[],
  given: Record<string, unknown>,
  use: (folder: string) => void,
): Promise<void> {
  const options = readValues(runOptions, given);
  const progress = new Progress(indexJob.name, options.quiet);
  const runner = new JobRunner(options, progress, indexJob.writer);
  await runner.inWorkspace(async () => {
    const { input } = await runner.locate(inputs);
    const pipeline = await indexJob.plan(readValues(indexJob.options, given), input, progress);
    const folder = runner.workspace.makeFolder('index');
    await runner.store(await runner.execute(pipeline, input.files, { isStream: true }), folder);
    use(folder);
  });
}
