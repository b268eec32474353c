import { constants } from 'node:os';
import { EXIT_BAD_INPUT, EXIT_DISK_FULL, EXIT_FAILED } from '../lib/errors.ts';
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
  attempts?: number;
  /** An earlier attempt failed in the same way on the same record. */
  isRepeated?: boolean;
}

export function describeEnding({ exitCode = 0, ending }: Pick<FailedTask, 'exitCode' | 'ending'>): string {
  const signal = Object.entries(constants.signals).find(([, number]) => number === exitCode - 128)?.[0];
  return ending ?? `exited with code ${exitCode}${signal ? ` (${signal})` : ''}`;
}

/** The one place where a task's failure is put into words. */
export class TaskFailure extends Error {
  readonly exitCode: number;

  constructor(readonly failed: FailedTask) {
    const { position, task, input, command, exitCode, log, attempts = 1, isRepeated } = failed;
    const repeat = isRepeated ? ', and for the second time on one record' : '';
    const tries = attempts > 1 ? `, on the last of ${attempts} attempts` : '';
    const where = `${describeStage(position)}, ${task}: ${describeEnding(failed)}${tries}${repeat}`;
    const isBadInput = exitCode === EXIT_BAD_INPUT && log.error !== undefined;
    const hasCause = isBadInput || (exitCode === EXIT_DISK_FULL && log.error !== undefined);
    const stderr =
      log.tail.length > 0 ? ['  stderr:', ...log.tail.map((line) => `    ${line}`)] : ['  stderr:  (empty)'];
    const heading = hasCause ? [log.error, `  in:      ${where}`] : [where];
    super([...heading, `  input:   ${input}`, `  command: ${command}`, ...(hasCause ? [] : stderr)].join('\n'));
    this.exitCode = isBadInput ? EXIT_BAD_INPUT : EXIT_FAILED;
  }
}
