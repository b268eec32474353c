import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DIST = join(ROOT, 'dist');
export const MILLRACE = join(DIST, 'millrace.cjs');

// Reading certificates triples the start of every Node process, and only npm needs them.
export const EXTRA_CERTIFICATES = process.env.NODE_EXTRA_CA_CERTS;
delete process.env.NODE_EXTRA_CA_CERTS;

const scratchRoot = mkdtempSync(join(tmpdir(), 'millrace-test-'));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));

/** A new folder that holds these files. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(scratchRoot, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function run(file, args, { input = '', cwd = scratchRoot, env = {}, timeout = 600_000 } = {}) {
  const result = spawnSync(file, args, { input, cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 30, timeout });
  if (result.error && result.error.code !== 'EPIPE') throw result.error;
  return { code: result.status, bytes: result.stdout, stdout: String(result.stdout), stderr: String(result.stderr) };
}

/** Arguments in one string are split at spaces. */
export function millrace(args, options) {
  return run(MILLRACE, typeof args === 'string' ? args.split(' ').filter(Boolean) : args, options);
}

/** In the script, $M is the command and $DIST its folder. */
export function shell(script, options = {}) {
  return run('sh', ['-c', script], { ...options, env: { M: MILLRACE, DIST, ...options.env } });
}

export function succeeded(result) {
  assert.equal(result.code, 0, result.stderr);
  return result;
}

/** The stdout of a command that must succeed. */
export function output(args, options) {
  return succeeded(millrace(args, options)).stdout;
}

export function rowsOf(text) {
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => line.split('\t'));
}

export function rows(args, options) {
  return rowsOf(output(args, options));
}

export function assertRefused(result, message) {
  assert.equal(result.code, 2, result.stderr);
  assert.match(result.stderr, message);
  assert.doesNotMatch(result.stderr, /^\s+at .*:\d+/m);
  assert.equal(result.stdout, '');
}

/** Like `assert.equal`, but names the first differing line instead of printing megabytes. */
export function assertSameLines(actual, expected, context = '') {
  if (actual === expected) return;
  const [found, wanted] = [actual, expected].map((text) => text.split('\n'));
  const index = wanted.findIndex((line, at) => line !== found[at]);
  assert.fail(
    `${context} line ${index + 1}: found ${JSON.stringify(found[index])}, wanted ${JSON.stringify(wanted[index])}`,
  );
}

export const hasTerminal = run('sh', ['-c', 'script --version']).stdout.includes('util-linux');

/** What a command shows on a terminal of 120 columns. */
export function onTerminal(command, cwd) {
  const env = { TERM: 'xterm', FORCE_COLOR: '1' };
  return succeeded(run('script', ['-qec', `stty cols 120; ${command}`, '/dev/null'], { cwd, env })).stdout;
}
