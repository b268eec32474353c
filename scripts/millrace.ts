// The `millrace` command: the one place where errors become messages and exit codes.
import { errorCode, exitCodeOf, messageOf } from '../lib/errors.ts';
import { writeStderr } from '../lib/task/reporter.ts';
import { printable } from '../lib/text/printable.ts';
import { isProgramCommand, runProgramCommand } from './commands/program.ts';
import { loadCommandLine, loadSearch } from './installation.ts';

async function main(args: string[]): Promise<void> {
  // These read their own arguments, and are spared the parser's start-up.
  if (isProgramCommand(args)) return runProgramCommand(args);
  if (args[0] !== 'search') return loadCommandLine().runCommandLine(args);
  const wantsHelp = args.includes('--help') || args[1] === '-h';
  return wantsHelp ? loadCommandLine().runCommandLine(['search', '--help']) : loadSearch().runSearch(args.slice(1));
}

main(process.argv.slice(2)).catch((error) => {
  // The reader has left, as `head` does: that is no failure.
  if (errorCode(error) === 'EPIPE') return;
  process.exitCode = exitCodeOf(error);
  writeStderr(`millrace: ${printable(messageOf(error))}`);
});
