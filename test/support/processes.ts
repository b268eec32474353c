import assert from 'node:assert/strict';
import { setTimeout } from 'node:timers/promises';
import { run } from './command.ts';

export async function waitUntil(condition, seconds = 30) {
  for (const deadline = Date.now() + 1000 * seconds; !condition(); await setTimeout(10)) {
    assert.ok(Date.now() < deadline, `gave up waiting for ${condition}`);
  }
}

/** A process that has ended but has not been reaped does not count. */
export function isRunning(pid) {
  return /^\s*[^Z\s]/.test(run('ps', ['-o', 'stat=', '-p', String(pid)]).stdout);
}

export function childrenOf(pid) {
  return run('pgrep', ['-P', String(pid)])
    .stdout.split('\n')
    .filter(Boolean)
    .map(Number);
}
