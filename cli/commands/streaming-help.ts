// The help of `streaming` and `check`, which read their own arguments.
import type { CommandModule } from 'yargs';
import { declareOptions } from './options.ts';
import { runOptions } from './run-options.ts';

const { workers, memory, 'tmp-dir': tmpDir, quiet, overwrite, report, stats } = runOptions;

/** Millrace's own options, beside Hadoop's. */
export const streamingOptions = {
  workers,
  memory: { ...memory, describe: "Memory for Millrace's own processes together; the job's programs come on top" },
  'tmp-dir': tmpDir,
  quiet: { ...quiet, alias: undefined },
  overwrite,
  report,
  stats,
};

const HADOOP_OPTIONS = `Hadoop's options:
  -D NAME=VALUE, -conf FILE     Properties; each is also a variable of the tasks
  -files A,B#NAME, -archives A  What to put into each task's working folder
  -input PATH..., -output DIR   Files, folders or patterns; a new folder
  -mapper, -combiner, -reducer  A command, which no shell reads; -reducer also takes NONE and aggregate
  -numReduceTasks N             0 for a map-only job
  -cmdenv NAME=VALUE            A variable of the tasks
  -inputformat, -outputformat, -partitioner, -io, -lazyOutput, and the deprecated -file and -jobconf`;

const EXAMPLE = "-files map.py,reduce.py -mapper 'python3 map.py' -reducer 'python3 reduce.py' -input text";

function command(name: string, summary: string, details: string, example: string): CommandModule {
  return {
    command: name,
    describe: summary,
    builder: (parser) =>
      declareOptions(
        parser.usage(`$0 ${name} HADOOP-STREAMING-OPTIONS...\n\n${summary}. ${details}\n\n${HADOOP_OPTIONS}`),
        {
          Running: streamingOptions,
        },
      ).epilogue(`Example:\n  $0 ${name} ${example}`),
    handler() {},
  };
}

export const streamingCommands = [
  command(
    'streaming',
    'Run a Hadoop Streaming job on this machine, without Java',
    'Exit codes are 1 for bad usage or a failed job, and 5 for a missing input or an existing output.',
    `${EXAMPLE} -output counts`,
  ),
  command(
    'check',
    'Test whether a streaming job is ready for a cluster',
    'It runs the job with other splits, reducers, orders of values, combiner runs and only the shipped files, and exits with 1 if the sorted outputs differ. Nothing is written to -output.',
    EXAMPLE,
  ),
];
