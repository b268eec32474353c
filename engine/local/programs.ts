// Runs a mapper or reducer inside a worker. Our bundles are loaded into the worker's own process, which saves a
// start of Node and a trip through two pipes. Other people's programs get a process of their own.
import { closeSync, openSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { type Chunks, FileWriter, readFile, type Sink } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import { causeOf } from '../../lib/errors.ts';
import type { Pieces } from '../../lib/input/piece.ts';
import { rawLines } from '../../lib/input/raw-bytes.ts';
import { countLineEnds } from '../../lib/records/lines.ts';
import type { Host, Mapper, Program, Reducer } from '../../lib/task/program.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import type { CommandLine } from '../invocations.ts';

export interface Surroundings {
  output: Sink;
  memoryBytes: number;
  tempPrefix: string;
}

/** The program has already said why on stderr, so the worker only has to end as the program did. */
export class ProgramExit extends Error {
  constructor(
    readonly exitCode: number,
    readonly signal?: NodeJS.Signals,
  ) {
    super(`exit code ${exitCode}`);
  }
}

const load = createRequire(process.argv[1]);

function open<Kind extends Program>({ words: [path, ...args] }: CommandLine, around: Surroundings): [Kind, Host] {
  const reporter = new Reporter(basename(path, '.cjs'));
  return [load(path).program, { args, reporter, output: around.output, memoryBytes: around.memoryBytes }];
}

export async function runMapper(mapper: CommandLine | undefined, pieces: Pieces, around: Surroundings): Promise<void> {
  if (mapper?.isBundle) {
    const [program, host] = open<Mapper>(mapper, around);
    await program.run(pieces, host);
  } else if (mapper) {
    const input = new FileWriter(`${around.tempPrefix}-stdin`);
    for await (const chunk of rawLines(pieces)) input.write(chunk);
    runCommand(mapper.words, input, around);
  } else {
    for await (const chunk of rawLines(pieces)) around.output(chunk);
  }
}

/** Returns how many lines it wrote. */
export function runReducer(reducer: CommandLine, sortedLines: Chunks, around: Surroundings): number {
  if (reducer.isBundle) {
    const [program, host] = open<Reducer>(reducer, around);
    return program.run(sortedLines, host);
  }
  const input = new FileWriter(`${around.tempPrefix}-stdin`);
  for (const chunk of sortedLines) input.write(chunk);
  return runCommand(reducer.words, input, around);
}

/** Files stand in for pipes, because a combiner runs in the middle of a spill, which cannot wait for events. */
function runCommand([file, ...args]: string[], input: FileWriter, { output, tempPrefix }: Surroundings): number {
  const { spawnSync } = load('node:child_process') as typeof import('node:child_process');
  input.close();
  const outputPath = `${tempPrefix}-stdout`;
  const descriptors = [openSync(input.path, 'r'), openSync(outputPath, 'w')];
  const { status, signal, error } = spawnSync(file, args, { stdio: [...descriptors, 'inherit'] });
  for (const descriptor of descriptors) closeSync(descriptor);
  rmSync(input.path);
  if (error) throw Object.assign(new Error(`cannot start ${file}: ${causeOf(error)}`), { exitCode: 127 });
  if (status !== 0) throw new ProgramExit(status ?? 1, signal ?? undefined);
  let lineCount = 0;
  let lastByte = LF;
  for (const chunk of readFile(outputPath)) {
    lineCount += countLineEnds(chunk);
    lastByte = chunk[chunk.length - 1];
    output(chunk);
  }
  rmSync(outputPath);
  if (lastByte === LF) return lineCount;
  output(Buffer.of(LF));
  return lineCount + 1;
}
