// The last receiver of a task, which turns items into lines.
import { stepFault } from './faults.ts';
import type { Running, Step, Writer } from './graph.ts';
import { printed, valueText } from './values.ts';

export function lineWriter(step: Step, lineOf: (item: unknown, running: Running) => string): Writer {
  return (running) => ({
    push(item) {
      let line: string;
      try {
        line = lineOf(item, running);
      } catch (error) {
        throw stepFault(step, error, item);
      }
      running.writeLine(line);
    },
  });
}

/** For items that later stages read again. `step` is the one that made them. */
export function storing(step: Step): Writer {
  return lineWriter(step, valueText);
}

export function resultLine(item: unknown, { printsJson }: Running): string {
  return printsJson ? valueText(item) : printed(item);
}
