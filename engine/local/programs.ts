// Runs a mapper or reducer inside a worker. Our bundles are loaded into the worker's own process, which saves a
// start of Node and a trip through two pipes. Other people's programs get a process of their own.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { rawLines } from '../../formats/input/raw-bytes.ts';
import type { AsyncChunks, Chunks, Sink } from '../../lib/bytes/files.ts';
import { LF } from '../../lib/bytes/span.ts';
import { cachePathOf, loadCached } from '../../lib/cached-module.ts';
import { countLineEnds } from '../../lib/records/line-batches.ts';
import type { LineCombiner } from '../../lib/sorting/line-sorter.ts';
import type { Pieces } from '../../lib/task/piece.ts';
import type { Host, Mapper, Program, Reducer } from '../../lib/task/program.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import type { CommandLine } from '../invocations.ts';
import type { Bundle } from '../standalone/run.ts';
import { type Ending, ProgramExit, pipeThrough, pipeThroughFiles } from './command.ts';
import type { Link } from './tasks.ts';

/** Only built-in programs have a cache. A user's job may need all that `require` does, and its stack must be as bundled. */
function load(path: string): Bundle {
  return existsSync(cachePathOf(path)) ? loadCached(path) : createRequire(path)(path);
}

async function open<Kind extends Program>({ words: [path, ...given] }: CommandLine, { say }: Link) {
  const { program, args } = await load(path).open(given);
  const hostFor = (output: Sink, memoryBytes: number): Host => {
    return { args, output, memoryBytes, reporter: new Reporter(basename(path, '.cjs'), false, say) };
  };
  return { program: program as Kind, hostFor };
}

export async function runMapper(
  mapper: CommandLine | undefined,
  pieces: Pieces,
  output: Sink,
  memoryBytes: number,
  link: Link,
): Promise<void> {
  if (mapper?.isBundle) {
    const { program, hostFor } = await open<Mapper>(mapper, link);
    await program.run(pieces, hostFor(output, memoryBytes));
  } else if (mapper) await runCommand(mapper, rawLines(pieces), output);
  else for await (const chunk of rawLines(pieces)) output(chunk);
}

/** Returns how many lines it wrote. */
export async function runReducer(
  reducer: CommandLine,
  sortedLines: Chunks,
  output: Sink,
  memoryBytes: number,
  link: Link,
): Promise<number> {
  if (!reducer.isBundle) return runCommand(reducer, sortedLines, output);
  const { program, hostFor } = await open<Reducer>(reducer, link);
  return program.run(sortedLines, hostFor(output, memoryBytes));
}

export async function openCombiner(
  combiner: CommandLine,
  memoryBytes: number,
  tempPrefix: string,
  link: Link,
): Promise<LineCombiner> {
  if (!combiner.isBundle)
    return (sortedLines, output) => check(pipeThroughFiles(combiner, sortedLines, output, tempPrefix));
  const { program, hostFor } = await open<Reducer>(combiner, link);
  return (sortedLines, output) => program.run(sortedLines, hostFor(output, memoryBytes));
}

async function runCommand(command: CommandLine, input: AsyncChunks, output: Sink): Promise<number> {
  let lineCount = 0;
  let lastByte = LF;
  const ending = await pipeThrough(command, input, (chunk) => {
    lineCount += countLineEnds(chunk);
    lastByte = chunk[chunk.length - 1];
    output(chunk);
  });
  check(ending);
  if (lastByte === LF) return lineCount;
  output(Buffer.of(LF));
  return lineCount + 1;
}

function check({ exitCode }: Ending): void {
  if (exitCode !== 0) throw new ProgramExit(exitCode);
}
