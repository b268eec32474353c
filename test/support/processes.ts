import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { MILLRACE, run } from './command.ts';

export async function waitUntil(condition, seconds = 30) {
  for (const deadline = Date.now() + 1000 * seconds; !condition(); await setTimeout(10)) {
    assert.ok(Date.now() < deadline, `gave up waiting for ${condition}`);
  }
}

/** A process that has ended but has not been reaped does not count. */
export function isRunning(pid) {
  return /^\s*[^Z\s]/.test(run('ps', ['-o', 'stat=', '-p', String(pid)]).stdout);
}

export function childrenOf(pid, commandPattern = '.') {
  return run('pgrep', ['-P', String(pid), '-f', commandPattern])
    .stdout.split('\n')
    .filter(Boolean)
    .map(Number);
}

export function descendantsOf(pid) {
  return childrenOf(pid).flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Starts the command without waiting for it. `stderr` grows as it runs. */
export function startJob(args, options, file = MILLRACE) {
  const child = spawn(file, typeof args === 'string' ? args.split(' ') : args, {
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
  });
  const job = { child, stdout: '', stderr: '', isOver: false };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      job[name] += text;
    });
  }
  job.ended = once(child, 'close').then(([code, signal]) => Object.assign(job, { code, signal, isOver: true }));
  return job;
}
