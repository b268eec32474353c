// What `check` says, for a streaming job and for a job's file alike.
import type { Observer } from '../../engine/events.ts';
import { writeAll } from '../../lib/bytes/files.ts';
import { printable } from '../../lib/printable.ts';
import { plural } from '../../lib/units.ts';
import { compareOutputs } from './compare.ts';
import type { SortedOutput } from './sorted-output.ts';

const LONGEST_SHOWN_LINE = 200;

export interface Fault {
  assumption: string;
  fix: string;
}

function say(...lines: string[]): void {
  for (const line of lines) writeAll(1, Buffer.from(`${printable(line)}\n`));
}

export class Verdict<FaultName extends string> {
  private readonly findings = new Map<FaultName, string[]>();

  constructor(private readonly faults: Record<FaultName, Fault>) {}

  begin(manner: string, { lineCount }: SortedOutput): void {
    say(`The plain run, ${manner}, gives ${plural(lineCount, 'line')}.`);
    if (lineCount === 0) say('So little output cannot show much: check with input that gives some.');
  }

  tried(trial: string, hasFailed: boolean): void {
    say(`${hasFailed ? 'FAILED' : 'ok    '}  ${trial}`);
  }

  /** Only the first evidence of each fault is kept. */
  add(fault: FaultName, trial: string, [first, ...rest]: string[], preface: string[]): void {
    if (!this.has(fault)) this.findings.set(fault, [...preface, `With ${trial}, ${first}`, ...rest]);
  }

  has(fault: FaultName): boolean {
    return this.findings.has(fault);
  }

  /** Returns whether the job passed. */
  end(skipped: string[], agreement: string): boolean {
    say(...skipped.map((reason) => `not tried: ${reason}`));
    for (const [name, evidence] of this.findings) {
      const { assumption, fix } = this.faults[name];
      say('', assumption, ...evidence.map((text) => `  ${text}`), `Fix: ${fix}`);
    }
    if (this.findings.size === 0) say(agreement);
    return this.findings.size === 0;
  }
}

export function failureOf(message: string): string[] {
  return ['the job fails:', ...message.split('\n')];
}

/** Lines that differ only by rounding are no evidence. */
export function differenceOf(expected: SortedOutput, found: SortedOutput): { evidence?: string[]; rounding?: string } {
  const { removed, added, differingCount, rounding } = compareOutputs(expected.lines(), found.lines());
  const shown = (line: string) => (line.length > LONGEST_SHOWN_LINE ? `${line.slice(0, LONGEST_SHOWN_LINE)}…` : line);
  if (differingCount === 0) return { rounding: rounding?.map((line) => JSON.stringify(shown(line))).join(' and ') };
  const heading = `${plural(differingCount, 'line')} of the outputs ${differingCount === 1 ? 'differs' : 'differ'} (- expected, + found):`;
  return {
    evidence: [heading, ...removed.map((line) => `- ${shown(line)}`), ...added.map((line) => `+ ${shown(line)}`)],
  };
}

/** The progress of so many runs would bury the trials' own lines. */
export function onlyWarnings(warn: Observer['warn']): Observer {
  const silent = () => {};
  return { warn, note: silent, status: silent, progress: silent, stageStarted: silent, stageFinished: silent };
}
