// Runs other people's programs from inside a worker.
import { closeSync, openSync, rmSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import { type AsyncChunks, type Chunks, FileWriter, readFile, type Sink } from '../../lib/bytes/files.ts';
import { writeStderr } from '../../lib/task/reporter.ts';

export interface Command {
  words: string[];
  cwd?: string;
  env?: NodeJS.ProcessEnv;
}

export interface Ending {
  /** For a signal, 128 and its number. */
  exitCode: number;
  /** The size of the input, if the program left some of it unread. */
  unreadInputBytes: number;
}

/** The program has already said why on stderr, so the worker only has to end as the program did. */
export class ProgramExit extends Error {
  constructor(readonly exitCode: number) {
    super(`exit code ${exitCode}`);
  }
}

/**
 * Node gives a child sockets, on which opening /dev/stdin or /dev/stderr fails. This gives it pipes, as a shell and
 * Hadoop do, and reports on descriptor 3. The command is in the arguments, so the shell never parses it.
 */
const WITH_PIPES =
  '{ cat 2>&- || echo unread >&3; } | { { "$@" 3>&- 4>&-; echo "exit $?" >&3; } 2>&1 >&4 | cat >&2; } 4>&1 | cat';

function shellArguments({ words }: Command): string[] {
  return ['-c', WITH_PIPES, 'millrace', ...words];
}

/** With no exit code, or a failed shell, something has killed the pipes, and output may be missing. */
function endingOf(report: string, shellCode: number | null, inputBytes: number): Ending {
  const exitCode = Number(/^exit (\d+)$/m.exec(report)?.[1] ?? Number.NaN);
  if (Number.isNaN(exitCode) || shellCode !== 0) throw new Error('the pipes to the program were broken');
  return { exitCode, unreadInputBytes: report.includes('unread') ? inputBytes : 0 };
}

export async function pipeThrough(command: Command, input: AsyncChunks, output: Sink): Promise<Ending> {
  const [{ spawn }, { default: split2 }] = await Promise.all([import('node:child_process'), import('split2')]);
  const { cwd, env } = command;
  const child = spawn('/bin/sh', shellArguments(command), { cwd, env, stdio: ['pipe', 'pipe', 'pipe', 'pipe'] });
  const closed = new Promise<number | null>((resolve, reject) => child.on('error', reject).on('close', resolve));

  async function drain(stream: Readable, take: Sink): Promise<void> {
    for await (const chunk of stream) take(chunk);
  }
  let report = '';
  const [inputBytes, shellCode] = await Promise.all([
    feed(child.stdin, input),
    closed,
    drain(child.stdout, output),
    // Whole lines, so that none is mixed with the worker's own.
    drain(child.stderr.pipe(split2(/\r\n?|\n/)), (line) => writeStderr(String(line))),
    drain(child.stdio[3] as Readable, (chunk) => {
      report += chunk;
    }),
  ]);
  return endingOf(report, shellCode, inputBytes);
}

/** Returns how many bytes it offered. */
async function feed(stdin: Writable, input: AsyncChunks): Promise<number> {
  let byteCount = 0;
  // The write's callback hears of a reader that has left.
  stdin.on('error', () => {});
  for await (const chunk of input) {
    byteCount += chunk.length;
    if (await new Promise((resolve) => stdin.write(chunk, resolve))) break;
  }
  stdin.end();
  return byteCount;
}

/** For a combiner, which runs in the middle of a spill and so cannot wait for events. */
export function pipeThroughFiles(command: Command, input: Chunks, output: Sink, tempPrefix: string): Ending {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const inputFile = new FileWriter(`${tempPrefix}-stdin`);
  for (const chunk of input) inputFile.write(chunk);
  inputFile.close();
  const outputPath = `${tempPrefix}-stdout`;
  const descriptors = [openSync(inputFile.path, 'r'), openSync(outputPath, 'w')];
  const { cwd, env } = command;
  const result = spawnSync('/bin/sh', shellArguments(command), {
    cwd,
    env,
    stdio: [...descriptors, 'inherit', 'pipe'],
  });
  for (const descriptor of descriptors) closeSync(descriptor);
  if (result.error) throw result.error;
  const ending = endingOf(String(result.output[3]), result.status, inputFile.bytesWritten);
  for (const chunk of readFile(outputPath)) output(chunk);
  for (const path of [inputFile.path, outputPath]) rmSync(path);
  return ending;
}
