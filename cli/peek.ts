// `--peek`: what was recognised in the input, and its first records as the job's mappers would get them.
import type { SourceFile } from '../engine/inputs.ts';
import { inputsOf } from '../engine/pipeline-inputs.ts';
import type { Bundle } from '../engine/standalone/run.ts';
import { InputError } from '../lib/errors.ts';
import type { Pipeline, PipelineInput } from '../lib/pipeline.ts';
import { printable } from '../lib/printable.ts';
import type { Mapper } from '../lib/task/program.ts';
import { Reporter } from '../lib/task/reporter.ts';
import { formatSize, MIB, plural, sum } from '../lib/units.ts';
import type { JobInput } from '../pipelines/job.ts';
import { formatsOf, type Sighting } from '../pipelines/survey.ts';
import { loadPart } from './installation.ts';
import type { Progress } from './terminal/progress.ts';
import { writeStdout } from './terminal/stdout.ts';

const MOST_FILES_SHOWN = 8;

function describeFile({ file, codec, format, encoding }: Sighting): string {
  const isText = format ? format.isText : encoding !== undefined;
  const kind = format?.name ?? (isText ? 'text' : 'binary data, or text in an unknown encoding');
  return `${file.path}: ${kind}${isText && encoding ? ` in ${encoding}` : ''}${codec ? `, compressed with ${codec}` : ''}`;
}

/** Several inputs are shown in turn, after what planning has noted about any of them. */
export async function peek(pipeline: Pipeline, input: JobInput, progress: Progress): Promise<void> {
  const all = inputsOf(pipeline, input.files as SourceFile[]);
  // Items that the job lists itself are not read, and so have no way to be shown.
  const sources = pipeline.inputs ? all.filter(({ peekArgs }) => peekArgs) : all;
  if (sources.length === 0) throw new InputError('the job reads no files, so --peek has nothing to show.');
  const areSeveral = sources.length > 1;
  const { notes } = progress.history;
  const shown: Buffer[] = areSeveral && notes.size > 0 ? [paragraph([...notes])] : [];
  for (const [index, source] of sources.entries()) {
    if (areSeveral) {
      notes.clear();
      shown.push(Buffer.from(`${index > 0 ? '\n' : ''}Source ${index + 1} of ${sources.length}: `));
    }
    shown.push(...(await viewOf(source, { ...input, files: source.files }, progress)));
  }
  await writeStdout(shown);
}

function paragraph(lines: string[]): Buffer {
  return Buffer.from(`${lines.map(printable).join('\n')}\n\n`);
}

async function viewOf({ peekArgs, reading }: PipelineInput, input: JobInput, progress: Progress): Promise<Buffer[]> {
  const { files } = input;
  const sightings = await formatsOf(input, undefined, reading?.encoding);
  const records: Buffer[] = [];
  function* pieces() {
    for (const file of files) {
      const piece = input.open(file);
      if (!piece)
        throw new InputError(`only a task on Hadoop can unpack ${file.path}. Look at it with hadoop fs -text.`);
      yield piece;
    }
  }
  const reporter = new Reporter('peek', false, (line) => {
    const [, level, message] = /^peek: (\w+): (.*)/s.exec(line) ?? [];
    if (message) progress[level === 'note' ? 'note' : 'warn'](message);
  });
  const { program, args } = await loadPart<Bundle>('peek-mapper').open(peekArgs ?? []);
  const output = (chunk: Buffer) => void records.push(Buffer.from(chunk));
  await (program as Mapper).run(pieces(), { args, output, reporter, memoryBytes: 64 * MIB });

  const findings = [
    `${plural(files.length, 'file')}, ${formatSize(sum(files.map(({ size }) => size)))}`,
    ...sightings.slice(0, MOST_FILES_SHOWN).map(describeFile),
    ...progress.history.notes,
  ];
  return [paragraph(findings), ...records];
}
