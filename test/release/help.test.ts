// Whatever the release offered is still offered. There may be more.
import assert from 'node:assert/strict';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { holdToRelease, RELEASED } from './hold.ts';
import { outcomeOf } from './scripts.ts';

const present = (names) => Object.fromEntries(names.map((name) => [name, 'is there']));
const matches = (text, pattern) => Array.from(text.matchAll(pattern), ([, match]) => match);
const commandsIn = (help) => matches(help, /^ {2}millrace ([a-z]+) {2}/gm);
const isExecutable = (stats) => stats.isFile() && (stats.mode & 0o111) !== 0;
const executablesOf = ({ dist }) => readdirSync(dist).filter((name) => isExecutable(statSync(join(dist, name))));

async function offeredBy(build, command) {
  const { code, stdout } = await outcomeOf(build, `${command} --help`);
  // Examples do not count: one may outlive its option.
  const listed = matches(stdout.split(/^Examples?:/m)[0], /(?<![\w-])(--?[a-zA-Z][a-zA-Z\d-]*)/g);
  return { code, flags: present(listed), commands: present(commandsIn(stdout)) };
}

const commands = commandsIn((await outcomeOf(RELEASED, 'millrace --help')).stdout);
const executables = executablesOf(RELEASED);
assert.deepEqual([commands.length, executables.length], [17, 38]);

const helped = [...commands.map((name) => `millrace ${name}`), ...executables.map((name) => `$DIST/${name}`)];

holdToRelease(
  import.meta.url,
  [
    ['the executables', (build) => present(executablesOf(build))],
    ...helped.map((command) => [`${command} --help`, (build) => offeredBy(build, command)]),
  ],
  { mayGrow: true },
);
