// The `millrace` command: the one place where errors become messages and exit codes.
import { join } from 'node:path';
import { errorCode, exitCodeOf, messageOf } from '../lib/errors.ts';
import { writeStderr } from '../lib/task/reporter.ts';
import { loadCached } from './cached-module.ts';
import { isProgramCommand, runProgramCommand } from './commands/program.ts';
import { PROGRAM_FOLDER } from './installation.ts';
import { printable } from './terminal/printable.ts';

async function main(args: string[]): Promise<void> {
  // These pass their arguments on untouched, and are spared the parser's start-up.
  if (isProgramCommand(args)) return runProgramCommand(args);
  const { runCommandLine } = loadCached<typeof import('./command-line.ts')>(join(PROGRAM_FOLDER, 'command-line.cjs'));
  await runCommandLine(args);
}

main(process.argv.slice(2)).catch((error) => {
  // The reader has left, as `head` does: that is no failure.
  if (errorCode(error) === 'EPIPE') return;
  process.exitCode = exitCodeOf(error);
  writeStderr(`millrace: ${printable(messageOf(error))}`);
});
