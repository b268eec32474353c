// The help of `streaming` and `check`, which read Hadoop's arguments themselves. Only a job's file is left to yargs.
import type { CommandModule } from 'yargs';
import { jobFileOptions, runCheck } from '../check/command.ts';
import { declareOptions } from './options.ts';
import { streamingOptions } from './streaming-options.ts';

const HADOOP_OPTIONS = `Hadoop's options:
  -D NAME=VALUE, -conf FILE     Properties; each is also a variable of the tasks
  -files A,B#NAME, -archives A  What to put into each task's working folder
  -input PATH..., -output DIR   Files, folders or patterns; a new folder
  -mapper, -combiner, -reducer  A command, which no shell reads; -reducer also takes NONE and aggregate
  -numReduceTasks N             0 for a map-only job
  -cmdenv NAME=VALUE            A variable of the tasks
  -inputformat, -outputformat, -partitioner, -io, -lazyOutput, and the deprecated -file and -jobconf`;

const EXAMPLE = "-files map.py,reduce.py -mapper 'python3 map.py' -reducer 'python3 reduce.py' -input text";

const STREAMING_SUMMARY = 'Run a Hadoop Streaming job on this machine, without Java';
const STREAMING_USAGE = `$0 streaming HADOOP-STREAMING-OPTIONS...

${STREAMING_SUMMARY}. Exit codes are 1 for bad usage or a failed job, and 5 for a missing input or an existing output.

${HADOOP_OPTIONS}`;

const CHECK_SUMMARY = "Test whether a job's file or a streaming job is ready for a cluster";
const CHECK_USAGE = `$0 check [options] FILE [INPUT...]
$0 check HADOOP-STREAMING-OPTIONS...

${CHECK_SUMMARY}. It runs the job with other splits, reducers and combiner runs, and exits with 1 if the outputs differ.

A job's file, as for millrace run, is also tried at another time and loaded anew for each task. A streaming job is also tried with other orders of values and only the shipped files; nothing is written to -output.

${HADOOP_OPTIONS}`;

export const streamingCommands: CommandModule[] = [
  {
    command: 'streaming',
    describe: STREAMING_SUMMARY,
    builder: (parser) =>
      declareOptions(parser.usage(STREAMING_USAGE), { Running: streamingOptions }).epilogue(
        `Example:\n  $0 streaming ${EXAMPLE} -output counts`,
      ),
    handler() {},
  },
  {
    command: 'check',
    describe: CHECK_SUMMARY,
    builder: (parser) =>
      declareOptions(parser.usage(CHECK_USAGE), {
        "A job's file": jobFileOptions(),
        Running: streamingOptions,
      }).epilogue(`Examples:\n  $0 check job.ts sample.csv\n  $0 check ${EXAMPLE}`),
    handler: runCheck,
  },
];
