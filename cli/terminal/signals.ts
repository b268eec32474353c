import type { Workspace } from '../../engine/workspace.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs a job and closes its workspace. After a signal, the process then dies of that signal, as a shell expects. */
export async function untilInterrupted(workspace: Workspace, job: () => Promise<void>): Promise<void> {
  let received: NodeJS.Signals | undefined;
  let interrupt = () => {};
  const interrupted = new Promise<void>((resolve) => {
    interrupt = resolve;
  });
  const onSignal = (signal: NodeJS.Signals) => {
    received = signal;
    interrupt();
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    await Promise.race([job(), interrupted]);
  } finally {
    await workspace.close();
    for (const signal of SIGNALS) process.off(signal, onSignal);
    if (received) process.kill(process.pid, received);
  }
}
