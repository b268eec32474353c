// `--explain shell`: a pipeline as a POSIX script of bare executables and standard tools.
import { resolve } from 'node:path';
import { inputListLine } from '../../lib/input/input-list.ts';
import { STDIN_NAME } from '../../lib/input/piece.ts';
import {
  type Argument,
  argumentsOf,
  type Invocation,
  isLoop,
  JOB_INPUT,
  type Pipeline,
  type Shuffle,
  type Stage,
  type Step,
  sideFilesOf,
  stagesOf,
} from '../../lib/pipeline.ts';
import type { SourceFile } from '../inputs.ts';
import { partName, SUCCESS_MARKER } from '../output-folder.ts';
import { quote } from './quote.ts';

export interface ScriptSettings {
  programFolder: string;
  tmpDir?: string;
  output?: { path: string; overwrites: boolean };
}

export function shellScript(pipeline: Pipeline, files: SourceFile[], settings: ScriptSettings): string {
  const stages = stagesOf(pipeline);
  const givenFiles = new Map(
    stages.flatMap(sideFilesOf).flatMap((file) => ('lines' in file ? [[file.name, file.lines]] : [])),
  );
  const sections = [
    preamble(pipeline, settings),
    settings.output ? refuseOutput(settings.output) : [],
    listInputs(files),
    ...Array.from(givenFiles, ([name, lines]) => writeLines(lines, inWork(name))),
    ...pipeline.steps.map((step) => stepLines(step, stages)),
    deliver(outputFile(stages[stages.length - 1].name), settings.output),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

function preamble(pipeline: Pipeline, { programFolder, tmpDir }: ScriptSettings): string[] {
  return [
    '#!/bin/sh',
    `# The job "${pipeline.name}" as plain pipes.`,
    'set -eu',
    'export LC_ALL=C',
    "tab=$(printf '\\t')",
    `bin=${quote(programFolder)}`,
    ...(tmpDir ? [`export TMPDIR=${quote(resolve(tmpDir))}`, 'mkdir -p "$TMPDIR"'] : []),
    `work=$(mktemp -d "\${TMPDIR:-/tmp}/millrace-XXXXXX")`,
    `trap 'rm -rf "$work" \${holder:+"$holder"}' EXIT`,
    "trap 'exit 130' INT",
    "trap 'exit 143' TERM",
    'holder=',
    '',
    '# A pipe hides the failure of all but its last command, so each one leaves a note.',
    'run() { "$@" || echo $? >> "$work/failed"; }',
    'keep() {',
    '  if [ -e "$work/failed" ]; then grep -qx 2 "$work/failed" && exit 2; exit 1; fi',
    '  mv "$work/next" "$1"',
    '}',
  ];
}

function inWork(name: string): string {
  return /^[\w.-]+$/.test(name) ? `"$work/${name}"` : `"$work"/${quote(name)}`;
}

function outputFile(stageName: string): string {
  return inWork(`${stageName}.tsv`);
}

/** `printf` is built into the shell, so the list has no size limit, and quoted words are never expanded. */
function writeLines(lines: string[], target: string): string[] {
  if (lines.length === 0) return [`: > ${target}`];
  return ["printf '%s\\n' \\", ...lines.map((line) => `  ${quote(line)} \\`), `  > ${target}`];
}

/** A pipe is saved first, because it can be read only once. Its copy is listed relative to the list. */
function listInputs(files: SourceFile[]): string[] {
  const copies = files
    .filter(({ isStream }) => isStream)
    .map(
      ({ path, index }) => `cat ${path === STDIN_NAME ? '' : `${quote(resolve(path))} `}> ${inWork(`pipe-${index}`)}`,
    );
  const lines = files.map((file) =>
    inputListLine({ ...file, path: file.isStream ? `pipe-${file.index}` : resolve(file.path) }),
  );
  return ['# The input files, each with its document id.', ...copies, ...writeLines(lines, inWork('inputs'))];
}

function stepLines(step: Step, stages: Stage[]): string[] {
  if (!isLoop(step)) return stageLines(step, stages);
  const body = step.repeat.flatMap((stage) => stageLines(stage, stages));
  if (step.until !== undefined) body.push(`if [ -s ${outputFile(step.until)} ]; then break; fi`);
  body.push('round=$((round + 1))');
  return ['round=1', `while [ "$round" -le ${step.times} ]; do`, ...body.map((line) => `  ${line}`), 'done'];
}

/** A combiner only saves work, so the script leaves it out. */
function stageLines(stage: Stage, stages: Stage[]): string[] {
  const { mapper, shuffle, reducer } = stage;
  const commands = mapCommands(stage, mapper);
  if (shuffle) commands.push(sortCommand(shuffle));
  if (shuffle && reducer) commands.push(command(reducer));
  return [
    `# Stage ${stages.indexOf(stage) + 1} of ${stages.length}: ${stage.name}`,
    ...commands.map((text, index) => {
      return `${index > 0 ? '  ' : ''}run ${text} ${index < commands.length - 1 ? '|' : '> "$work/next"'}`;
    }),
    `keep ${outputFile(stage.name)}`,
  ];
}

function mapCommands({ inputs }: Stage, mapper: Invocation | undefined): string[] {
  const readsJobInput = inputs.includes(JOB_INPUT);
  const listed = `--inputs ${inWork('inputs')}`;
  if (readsJobInput && mapper && 'bundle' in mapper) return [`${command(mapper)} ${listed}`];
  const source = readsJobInput
    ? `${command({ bundle: 'lines-mapper' })} ${listed}`
    : `cat ${inputs.map(outputFile).join(' ')}`;
  return mapper ? [source, command(mapper)] : [source];
}

function sortCommand({ keyFields }: Shuffle): string {
  return keyFields === 'line' ? 'sort' : `sort -t "$tab" -k 1,${keyFields}`;
}

function command(invocation: Invocation): string {
  const word = (argument: Argument) => {
    if (typeof argument === 'string') return quote(argument);
    return 'outputOf' in argument ? outputFile(argument.outputOf) : inWork(argument.name);
  };
  const words = argumentsOf(invocation).map(word);
  if ('command' in invocation) return words.join(' ');
  const { bundle } = invocation;
  return [bundle.startsWith('/') ? quote(bundle) : `"$bin/${bundle}.cjs"`, ...words].join(' ');
}

function refuseOutput({ path, overwrites }: NonNullable<ScriptSettings['output']>): string[] {
  const refuse = (cause: string) => `printf '%s\\n' "$out ${cause}" >&2; exit 2`;
  const others = `ls -A "$out" | grep -Eqv '^(part-.*|${SUCCESS_MARKER}|[.].*[.]crc)$'`;
  return [
    `out=${quote(resolve(path))}`,
    overwrites
      ? `if [ -d "$out" ] && ${others}; then ${refuse("holds more than a job's output")}; fi`
      : `if [ -e "$out" ] || [ -L "$out" ]; then ${refuse('already exists')}; fi`,
  ];
}

function deliver(result: string, output: ScriptSettings['output']): string[] {
  if (!output) return [`cat ${result}`];
  return [
    '# The folder appears only when it is whole.',
    'mkdir -p "$(dirname "$out")"',
    'holder=$(mktemp -d "$(dirname "$out")/.millrace-XXXXXX")',
    'mkdir "$holder/new"',
    `mv ${result} "$holder/new/${partName(0)}"`,
    `: > "$holder/new/${SUCCESS_MARKER}"`,
    ...(output.overwrites ? ['if [ -e "$out" ] || [ -L "$out" ]; then mv "$out" "$holder/old"; fi'] : []),
    'mv "$holder/new" "$out"',
  ];
}
