// `millrace map NAME` and `millrace reduce NAME`: the bare executables under another name.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { CommandModule } from 'yargs';
import type { Bundle } from '../../engine/standalone/run.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { PROGRAM_FOLDER } from '../installation.ts';

const KINDS = { map: 'mapper', reduce: 'reducer' } as const;
type Verb = keyof typeof KINDS;

function namesOf(verb: Verb): string[] {
  const suffix = `-${KINDS[verb]}.cjs`;
  return readdirSync(PROGRAM_FOLDER)
    .filter((file) => file.endsWith(suffix))
    .map((file) => file.slice(0, -suffix.length));
}

function loadBundle(verb: Verb, name: string): Bundle {
  return createRequire(process.argv[1])(join(PROGRAM_FOLDER, `${name}-${KINDS[verb]}.cjs`));
}

function refuse(verb: Verb, problem: string): never {
  throw new InputError(`${problem}. The ${KINDS[verb]}s are ${namesOf(verb).join(', ')}.`);
}

export function isProgramCommand([verb, name]: string[]): boolean {
  return (verb === 'map' || verb === 'reduce') && name !== undefined && !name.startsWith('-');
}

export function runProgramCommand([word, name, ...args]: string[]): Promise<void> {
  const verb = word as Verb;
  if (!namesOf(verb).includes(name)) refuse(verb, `there is no ${KINDS[verb]} ${excerpt(name)}`);
  return loadBundle(verb, name).main(args);
}

/** Gives the help. A command that names a program never reaches the parser. */
export function programCommand(verb: Verb): CommandModule {
  const summary = `Run one ${KINDS[verb]} from stdin to stdout, as a step of a pipe`;
  return {
    command: verb,
    describe: summary,
    builder: (parser) =>
      parser
        .usage(`$0 ${verb} NAME [options]\n\n${summary}. NAME is one of: ${namesOf(verb).join(', ')}.`)
        .example('$0 map wordcount < book.txt | $0 sort | $0 reduce sum', 'Word count by hand')
        .example(
          `$0 ${verb} ${verb === 'map' ? 'postings' : 'tfidf'} --help`,
          'What it reads and writes, and its options',
        ),
    handler: () => refuse(verb, `name a ${KINDS[verb]}`),
  };
}
