// The worker process: runs the tasks that arrive on stdin, one after another, and ends when stdin does.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { readDescriptor } from '../../lib/bytes/files.ts';
import { errorCode, exitCodeOf, messageOf } from '../../lib/errors.ts';
import { LineReader } from '../../lib/records/lines.ts';
import { Reporter, writeStderr } from '../../lib/task/reporter.ts';
import { MIB } from '../../lib/units.ts';
import { ProgramExit } from './programs.ts';
import { runMapTask, runReduceTask } from './run-task.ts';
import { DONE_PREFIX, type OnRead, PROGRESS_PREFIX, type Task } from './tasks.ts';

const PROGRESS_INTERVAL_MS = 100;

/** Reporting also stops a task whose runner has died, because the write then fails. */
function progressReporter(): OnRead {
  let total = 0;
  let reportedAt = Date.now();
  return (byteCount) => {
    total += byteCount;
    if (Date.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
    reportedAt = Date.now();
    writeStderr(`${PROGRESS_PREFIX}${total}`);
  };
}

const residentAtStart = process.memoryUsage.rss();
let collectGarbage: ((options?: object) => void) | undefined;

/** V8 frees a finished task's buffers only some time later, and the next task would add its own on top. */
function releaseMemory(budgetBytes: number): void {
  if (process.memoryUsage.rss() - residentAtStart < Math.max(24 * MIB, budgetBytes / 8)) return;
  if (!collectGarbage) {
    setFlagsFromString('--expose-gc');
    collectGarbage = runInNewContext('gc');
  }
  collectGarbage?.();
  // A collection frees buffers in the background; the next one waits for that to end.
  collectGarbage?.({ type: 'minor' });
}

async function serve(): Promise<void> {
  // With every core busy, compiling is not free. Less inlining saves more there than it loses later.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');
  const requests = new LineReader(readDescriptor(0));
  let lastEnv = {};
  while (requests.next()) {
    const task: Task = JSON.parse(requests.line.toString());
    releaseMemory(task.memoryBytes);
    for (const name of Object.keys(lastEnv)) delete process.env[name];
    lastEnv = task.env;
    Object.assign(process.env, task.env);
    const onRead = progressReporter();
    const result = task.phase === 'map' ? await runMapTask(task, onRead) : runReduceTask(task, onRead);
    // A program's last line on stderr may lack its end.
    writeStderr(`\n${DONE_PREFIX}${JSON.stringify(result)}`);
  }
}

serve().catch((error) => {
  if (error instanceof ProgramExit) {
    if (error.signal) process.kill(process.pid, error.signal);
  } else if (errorCode(error) !== 'EPIPE') new Reporter('millrace-worker').error(messageOf(error));
  process.exit(exitCodeOf(error));
});
