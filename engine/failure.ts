import { EXIT_BAD_INPUT, EXIT_FAILED } from '../lib/errors.ts';
import { describeStage, type StagePosition } from './events.ts';
import type { TaskLog } from './task-log.ts';

export interface FailedTask {
  position: StagePosition;
  /** Such as `map task 3`. */
  task: string;
  input: string;
  command: string;
  exitCode?: number;
  /** Why the task ended, when it has no exit code. */
  ending?: string;
  log: TaskLog;
}

/** The one place where a task's failure is put into words. */
export class TaskFailure extends Error {
  readonly exitCode: number;

  constructor({ position, task, input, command, exitCode, ending, log }: FailedTask) {
    const where = `${describeStage(position)}, ${task}: ${ending ?? `exited with code ${exitCode}`}`;
    const isBadInput = exitCode === EXIT_BAD_INPUT && log.error !== undefined;
    const stderr =
      log.tail.length > 0 ? ['  stderr:', ...log.tail.map((line) => `    ${line}`)] : ['  stderr:  (empty)'];
    const heading = isBadInput ? [log.error, `  in:      ${where}`] : [where];
    super([...heading, `  input:   ${input}`, `  command: ${command}`, ...(isBadInput ? [] : stderr)].join('\n'));
    this.exitCode = isBadInput ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
}
