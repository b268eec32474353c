// What `millrace index` adds to an ordinary job, and the index that `search --corpus` builds in passing.
import type { CommandModule } from 'yargs';
import { InputError } from '../../lib/errors.ts';
import { readValues, text } from '../../lib/options.ts';
import indexJob from '../../pipelines/search-index.ts';
import { dumpIndex } from '../../search/dump.ts';
import { Index } from '../../search/store/reader.ts';
import { JobRunner } from '../job-runner.ts';
import { Progress } from '../terminal/progress.ts';
import { writeStdout } from '../terminal/stdout.ts';
import { jobCommand } from './job.ts';
import { runOptions } from './run-options.ts';

const dumpOptions = {
  dump: text('DIR', 'Check an index and print term TAB df TAB documents, instead of building one'),
};

export function indexCommand(): CommandModule {
  const building = jobCommand({ ...indexJob, optionGroups: { Reading: dumpOptions, ...indexJob.optionGroups } });
  return {
    ...building,
    handler(parsed) {
      const { dump } = readValues(dumpOptions, parsed);
      if (dump === undefined) return building.handler(parsed);
      if (parsed._.length > 1 || parsed.output) throw new InputError('--dump takes one index, and prints to stdout.');
      return writeStdout(dumpIndex(new Index(dump)));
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
