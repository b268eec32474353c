// dist/archive-unpacker.cjs, which a printed script starts.
import { mkdirSync, statSync } from 'node:fs';
import { writeAll } from '../../lib/bytes/files.ts';
import { exitCodeOf, InputError, messageOf } from '../../lib/errors.ts';
import { flag, readValues, text } from '../../lib/options.ts';
import { localPiece } from '../../lib/task/piece.ts';
import { parseArguments } from '../../lib/task/program.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import { HiddenFiles } from '../hidden-files.ts';
import { openArchive } from './open.ts';
import { digestOf, unpack } from './unpack.ts';

const USAGE = `Usage: archive-unpacker.cjs [--hidden] [--digest N] ARCHIVE FOLDER

Writes the members of a zip or tar archive to numbered files in a new folder, for a script from millrace --explain.
`;

const options = {
  hidden: flag('Also unpack what has a leading . or _'),
  digest: text('N', 'Fail unless the names of the members give this number'),
  help: flag('Show this help'),
};

const reporter = new Reporter('archive-unpacker');

async function main(args: string[]): Promise<void> {
  const { values, positionals } = parseArguments(options, args, true);
  const { hidden, digest, help } = readValues(options, values);
  if (help) return writeAll(1, Buffer.from(USAGE));
  if (positionals.length !== 2) throw new InputError('name an archive and a folder. See --help.');
  const [path, folder] = positionals;
  const archive = await openArchive(localPiece({ file: { index: 0, id: path, path, isNamed: true } }));
  if (!archive) throw new InputError(`${path} cannot be read as a zip or tar archive.`);
  mkdirSync(folder);
  const listener = { hidden: new HiddenFiles(hidden), warn: (message: string) => reporter.warn(message) };
  const contents = await unpack(archive, statSync(path).size, folder, listener);
  if (digest !== undefined && digest !== digestOf(contents))
    throw new InputError(`${path} holds other files than when this script was printed. Print the script again.`);
}

main(process.argv.slice(2)).catch((error) => {
  reporter.error(messageOf(error));
  process.exitCode = exitCodeOf(error);
});
