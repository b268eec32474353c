// Timers and requests that a user's function has started and not waited for. A process of its own lives until they end.
// A worker would drop them unseen, with whatever they were going to emit.
import { setImmediate, setTimeout } from 'node:timers/promises';

/** The job and the worker are separate bundles. */
const PENDING_BEFORE = Symbol.for('millrace.pendingBefore');
const shared = globalThis as { [PENDING_BEFORE]?: number };

const PATIENCE_MS = 3000;
const POLL_MS = 10;

/** Stderr stays open once it has been used. */
function pendingCount(): number {
  return process.getActiveResourcesInfo().filter((kind) => kind !== 'PipeWrap' && kind !== 'TTYWrap').length;
}

export function expectStragglers(): void {
  shared[PENDING_BEFORE] ??= pendingCount();
}

/** Lets them run for a while, as some never end. Returns whether all have. */
export async function awaitStragglers(): Promise<boolean> {
  const before = shared[PENDING_BEFORE];
  if (before === undefined) return true;
  shared[PENDING_BEFORE] = undefined;
  for (let waitedMs = 0; waitedMs < PATIENCE_MS; waitedMs += POLL_MS) {
    await setImmediate();
    if (pendingCount() <= before) return true;
    await setTimeout(POLL_MS);
  }
  return false;
}
