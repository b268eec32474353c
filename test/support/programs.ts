// Runs mappers and reducers from their source, in this process. Their kernels then assert the bounds of every access.
import { stdinPiece } from '../../lib/task/piece.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import { inChunks } from './random.ts';

/** Gives the program's stdout. `path` is such as `mappers/text/df`. */
export async function runProgram(path, input, { args = [], memoryBytes = 2 ** 26, sizes = [65_536] } = {}) {
  const { default: program } = await import(`../../${path}.ts`);
  const chunks = [];
  const host = {
    args,
    memoryBytes,
    reporter: new Reporter('test'),
    output: (chunk) => chunks.push(Buffer.from(chunk)),
  };
  const bytes = () => inChunks(Buffer.from(input), sizes);
  if (program.kind === 'mapper') await program.run([{ ...stdinPiece(), bytes, fromStart: bytes }], host);
  else program.run(bytes(), host);
  return Buffer.concat(chunks).toString();
}

/** As `LC_ALL=C sort`. */
export function sorted(text) {
  const lines = Buffer.from(text).toString('latin1').split('\n').slice(0, -1);
  return Buffer.from(
    lines
      .sort()
      .map((line) => `${line}\n`)
      .join(''),
    'latin1',
  ).toString();
}
