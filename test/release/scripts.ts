// Cases as a user would type them. In a script, `millrace` and $DIST are the build's, and $OUT is an empty folder.
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { scratch } from '../support/command.ts';
import { INPUTS } from './inputs.ts';
import { PATH } from './release.ts';

const TIMEOUT_MS = 120_000;

/** Bytes that are not UTF-8 must not all become the same replacement character. */
const asText = (bytes) => (isUtf8(bytes) ? bytes.toString() : { latin1: bytes.toString('latin1') });

/** Runs among the inputs. */
async function runScript(build, script, out) {
  const child = spawn('bash', ['-eo', 'pipefail', '-c', `millrace() { "$DIST/millrace.cjs" "$@"; }\n${script}`], {
    cwd: INPUTS,
    env: { ...process.env, PATH, LC_ALL: 'C', DIST: build.dist, OUT: out, XDG_CACHE_HOME: scratch() },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIMEOUT_MS,
  });
  const [stdout, stderr, [code]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, stdout: asText(stdout), stderr };
}

/** Returns $OUT after a script that must succeed. */
export async function folderAfter(build, script) {
  const out = scratch();
  const { code, stderr } = await runScript(build, script, out);
  assert.equal(code, 0, stderr);
  return out;
}

export function filesIn(folder) {
  const names = readdirSync(folder).sort();
  return Object.fromEntries(names.map((name) => [name, asText(readFileSync(join(folder, name)))]));
}

/** A mistyped case would fail alike in both builds, so the release must end as the case foresees. */
export async function outcomeOf(build, script, { exitCode = 0, isSilent = exitCode !== 0 } = {}) {
  const out = scratch();
  const { code, stdout, stderr } = await runScript(build, script, out);
  rmSync(out, { recursive: true });
  if (build.isRelease) {
    assert.equal(code, exitCode, `in the release: ${stderr}`);
    assert.equal(stdout === '', isSilent, `the release printed ${isSilent ? 'something' : 'nothing'}`);
  } else if (code !== exitCode) console.error(stderr);
  return { code, stdout };
}

export function scriptCase(script, foreseen) {
  return [script, (build) => outcomeOf(build, script, foreseen)];
}

/** The arguments of a job. Its stdout is a pipe, or a regular file if they end in `> $FILE`. */
export function jobCase(args, foreseen) {
  const script = args.endsWith('> $FILE')
    ? `FILE=$OUT/stdout; trap 'cat $FILE' EXIT; millrace ${args}`
    : `millrace ${args} | cat`;
  return [args, (build) => outcomeOf(build, script, foreseen)];
}

/** The lines of a template, so that a list of cases reads like a shell's history. */
export function lines({ raw: [template] }) {
  return template
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}
