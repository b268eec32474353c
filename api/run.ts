// A job runs in a `millrace` process of its own, so that its signals, memory and files stay out of the caller's.
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { Workspace } from '../engine/workspace.ts';
import { InputError } from '../lib/errors.ts';
import { dashed } from '../lib/options.ts';
import type { Pipeline, RunOptions, RunResult } from '../lib/public-types.ts';
import { unescapeField } from '../lib/records/escape.ts';
import { LineSplitter } from '../lib/records/lines.ts';
import { paramArguments } from '../pipelines/user/settings.ts';
import type { JobStats } from '../report/stats.ts';

const BUILT_IN_JOBS = [
  'wordcount',
  'tf',
  'df',
  'tfidf',
  'similar',
  'index',
  'links',
  'pagerank',
  'itemsets',
  'rules',
  'sort',
];

const sources = new Map<Pipeline, string | undefined>();

/** Notes the file that called `definer`, which is what tasks must load. */
export function rememberSource(pipeline: Pipeline, definer: (...args: never[]) => unknown): Pipeline {
  const { prepareStackTrace } = Error;
  const trace: { stack?: string } = {};
  Error.prepareStackTrace = (_, [caller]) => caller?.getFileName() ?? undefined;
  Error.captureStackTrace(trace, definer);
  const file = trace.stack;
  Error.prepareStackTrace = prepareStackTrace;
  sources.set(pipeline, file?.startsWith('file:') ? fileURLToPath(file) : file);
  return pipeline;
}

function commandOf(job: Pipeline | string): { command: string[]; file: string[] } {
  if (typeof job === 'string') {
    if (BUILT_IN_JOBS.includes(job)) return { command: [job], file: [] };
    if (/\.[cm]?[jt]sx?$/.test(job)) return { command: ['run'], file: [job] };
    throw new InputError(`${job} is neither a job's file nor one of ${BUILT_IN_JOBS.join(', ')}.`);
  }
  const file = sources.get(job);
  if (!file) throw new InputError('run takes a pipeline that definePipeline made in a file.');
  if ([...sources].some(([other, source]) => other !== job && source === file && other.name === job.name)) {
    throw new InputError(
      `${file} defines several pipelines called ${job.name}. Define each once, with a name of its own.`,
    );
  }
  return { command: ['run', `--pipeline=${job.name}`], file: [file] };
}

function optionArguments(options: Record<string, unknown>): string[] {
  return Object.entries(options).flatMap(([name, given]) => {
    const option = `--${dashed(name)}`;
    const values = [given].flat().filter((value) => value !== undefined && value !== false);
    return values.map((value) => (value === true ? option : `${option}=${value}`));
  });
}

/** A failure has the command's message, and its `exitCode`. */
export async function runJob(job: Pipeline | string, inputs: string[], options: RunOptions): Promise<RunResult> {
  const rows: string[][] = [];
  const { onRow = (fields) => void rows.push(fields), ...others } = options;
  if (others.format && !others.output)
    throw new InputError('format is the layout of a file, so give output too. Without both, run gives rows of fields.');
  const { command, file } = commandOf(job);
  const counters = await runCommand(command, [...file, ...inputs], others, (line) => {
    const fields = line.split('\t');
    return onRow(job === 'sort' ? fields : fields.map(unescapeField));
  });
  return { rows, counters };
}

export async function runCommand(
  command: string[],
  inputs: string[],
  { params, signal, ...others }: RunOptions,
  onLine: (line: string) => void | Promise<void>,
): Promise<RunResult['counters']> {
  const workspace = new Workspace(String(others.tmpDir ?? tmpdir()));
  const stats = String(others.stats ?? workspace.path('stats.json'));
  const args = [
    ...command,
    ...optionArguments({ quiet: true, ...others, stats }),
    ...paramArguments(params),
    '--',
    ...inputs,
  ];
  const subprocess = execa(process.execPath, [join(__dirname, 'millrace.cjs'), ...args], {
    stdin: inputs.includes('-') ? 'inherit' : 'ignore',
    buffer: false,
    reject: false,
    cancelSignal: signal,
    forceKillAfterDelay: false,
  });
  try {
    const stderr = text(subprocess.stderr);
    const lines = new LineSplitter();
    for await (const chunk of subprocess.iterable({ binary: true })) {
      for (lines.push(Buffer.from(chunk)); lines.next(); ) {
        const waiting = onLine(lines.line.toString());
        if (waiting) await waiting;
      }
    }
    const { failed, exitCode, shortMessage } = await subprocess;
    signal?.throwIfAborted();
    const [warnings, cause = shortMessage] = (await stderr).split(/^millrace: (.*)/ms);
    process.stderr.write(warnings);
    if (failed) throw Object.assign(new Error(cause?.trimEnd()), { exitCode });
    return (JSON.parse(readFileSync(stats, 'utf8')) as JobStats).counters;
  } finally {
    subprocess.kill();
    await subprocess;
    await workspace.close();
  }
}
