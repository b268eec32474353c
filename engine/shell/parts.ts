// What the printed scripts have in common.
import { resolve } from 'node:path';
import { STDIN_NAME } from '../../lib/input/piece.ts';
import { isLoop, type Stage, type Step, type Writer } from '../../lib/pipeline.ts';
import type { SourceFile } from '../inputs.ts';
import { bundlePath } from '../invocations.ts';
import { SUCCESS_MARKER } from '../output-folder.ts';
import { quote } from './quote.ts';

export interface ScriptOutput {
  path: string;
  overwrites: boolean;
  writer?: Writer;
}

export function joinSections(sections: string[][]): string {
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

export function opening(title: string, locale: string, tmpDir: string | undefined): string[] {
  return [
    '#!/bin/sh',
    `# ${title}`,
    'set -eu',
    `export LC_ALL=${locale}`,
    "tab=$(printf '\\t')",
    ...(tmpDir ? [`export TMPDIR=${quote(resolve(tmpDir))}`, 'mkdir -p "$TMPDIR"'] : []),
    `work=$(mktemp -d "\${TMPDIR:-/tmp}/millrace-XXXXXX")`,
    'holder=',
    `tidy() { rm -rf "$work" \${holder:+"$holder"}; }`,
    'trap tidy EXIT',
    "trap 'exit 130' INT",
    "trap 'exit 143' TERM",
  ];
}

export function inWork(name: string): string {
  return /^[\w./-]+$/.test(name) ? `"$work/${name}"` : `"$work"/${quote(name)}`;
}

/** `printf` is built into the shell, so the list has no size limit, and quoted words are never expanded. */
export function writeLines(lines: string[], target: string): string[] {
  if (lines.length === 0) return [`: > ${target}`];
  return ["printf '%s\\n' \\", ...lines.map((line) => `  ${quote(line)} \\`), `  > ${target}`];
}

export function saveStream({ path }: SourceFile, target: string): string {
  return `cat ${path === STDIN_NAME ? '' : `${quote(resolve(path))} `}> ${target}`;
}

/** `hasOutput` gives the shell's test for whether a stage wrote anything. */
export function stepLines(
  step: Step,
  stages: Stage[],
  linesOf: (stage: Stage) => string[],
  hasOutput: (stageName: string) => string,
): string[] {
  const titled = (stage: Stage) => [
    `# Stage ${stages.indexOf(stage) + 1} of ${stages.length}: ${stage.name}`,
    ...linesOf(stage),
  ];
  if (!isLoop(step)) return titled(step);
  const body = step.repeat.flatMap(titled);
  if (step.until !== undefined) body.push(`if ${hasOutput(step.until)}; then break; fi`);
  body.push('round=$((round + 1))');
  return ['round=1', `while [ "$round" -le ${step.times} ]; do`, ...body.map((line) => `  ${line}`), 'done'];
}

export function refuseOutput({ path, overwrites, writer }: ScriptOutput): string[] {
  const refuse = (cause: string) => `printf '%s\\n' "$out ${cause}" >&2; exit 2`;
  const others = `ls -A "$out" | grep -Eqv '^(${['part-.*', SUCCESS_MARKER, '[.].*[.]crc', ...(writer?.files ?? [])].join('|')})$'`;
  return [
    `out=${quote(resolve(path))}`,
    overwrites
      ? `if [ -d "$out" ] && ${others}; then ${refuse("holds more than a job's output")}; fi`
      : `if [ -e "$out" ] || [ -L "$out" ]; then ${refuse('already exists')}; fi`,
  ];
}

/** `parts` is shell text for the part files, under their final names, and `lines` a command that prints them joined. */
export function deliver(
  parts: string,
  lines: string,
  programFolder: string,
  output: ScriptOutput | undefined,
): string[] {
  if (!output) return [lines];
  const { overwrites, writer } = output;
  return [
    '# The folder appears only when it is whole.',
    'mkdir -p "$(dirname "$out")"',
    'holder=$(mktemp -d "$(dirname "$out")/.millrace-XXXXXX")',
    'mkdir "$holder/new"',
    ...(writer
      ? [
          `${lines} > "$work/joined"`,
          `${quote(bundlePath(writer.bundle, programFolder))} "$holder/new" < "$work/joined"`,
        ]
      : [`mv ${parts} "$holder/new"`]),
    `: > "$holder/new/${SUCCESS_MARKER}"`,
    ...(overwrites ? ['if [ -e "$out" ] || [ -L "$out" ]; then mv "$out" "$holder/old"; fi'] : []),
    'mv "$holder/new" "$out"',
  ];
}
