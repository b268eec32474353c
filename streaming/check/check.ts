// `millrace check`: does the job give one result, however a cluster runs it?
import { TaskFailure } from '../../engine/failure.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { plural } from '../../lib/units.ts';
import { Refusal } from '../errors.ts';
import { type StreamingJob, unshippedFiles } from '../job/job.ts';
import { CHANGED_KEYS_COUNTER, FRAMEWORK_COUNTERS } from '../plan.ts';
import type { StreamingRunner, Variation } from '../runner.ts';
import { compareOutputs } from './compare.ts';
import { FAULTS } from './faults.ts';
import { SortedOutput } from './sorted-output.ts';
import { plainRun, planTrials, type Trial } from './trials.ts';

const LONGEST_SHOWN_LINE = 200;

interface Outcome {
  output?: SortedOutput;
  failure?: string;
  hasChangedKeys?: boolean;
}

/** Says a line for each trial, and then its verdict. Returns whether the job passed. */
export async function checkJob(
  job: StreamingJob,
  runner: StreamingRunner,
  workspace: Workspace,
  say: (line: string) => void,
): Promise<boolean> {
  let runCount = 0;
  async function run(variation: Variation): Promise<Outcome & { output: SortedOutput }> {
    const folder = workspace.makeFolder(`trial-${++runCount}`);
    const { counters } = await runner.run(folder, variation);
    const output = new SortedOutput(folder);
    workspace.discard(folder);
    return { output, hasChangedKeys: counters.has(`${FRAMEWORK_COUNTERS},${CHANGED_KEYS_COUNTER}`) };
  }
  function asOutcome(error: unknown): Outcome {
    if (error instanceof TaskFailure || error instanceof Refusal) return { failure: error.message };
    throw error;
  }

  const plain = await run(plainRun(job));
  say(`The plain run, as in a shell pipe, gives ${plural(plain.output.lineCount, 'line')}.`);
  if (plain.output.lineCount === 0) say('So little output cannot show much: check with input that gives some.');
  const { trials, skipped } = planTrials(job);
  const outcomes = new Map<Trial | undefined, Outcome>([[undefined, plain]]);
  const findings = new Map<keyof typeof FAULTS, string[]>();

  for (const trial of trials) {
    const expected = outcomes.get(trial.like)?.output;
    if (!expected || findings.has('chance')) continue;
    const outcome: Outcome = await run(trial.variation).catch(asOutcome);
    outcomes.set(trial, outcome);
    const { evidence, rounding } = judge(expected, outcome);
    say(
      `${evidence ? 'FAILED' : 'ok    '}  ${trial.name}${rounding && !evidence ? `, but for the last digits of floating-point numbers: ${rounding}` : ''}`,
    );
    const fault = outcome.hasChangedKeys ? 'keys' : trial.fault;
    const unshipped = fault === 'files' ? unshippedFiles(job).map((name) => `Not shipped: ${name}`) : [];
    if (evidence && !findings.has(fault))
      findings.set(fault, [...unshipped, `With ${trial.name}, ${evidence[0]}`, ...evidence.slice(1)]);
  }

  for (const reason of skipped) say(`not tried: ${reason}`);
  for (const [fault, evidence] of findings) {
    for (const line of [
      '',
      FAULTS[fault].assumption,
      ...evidence.map((text) => `  ${text}`),
      `Fix: ${FAULTS[fault].fix}`,
    ])
      say(line);
  }
  if (findings.size === 0) say('The sorted outputs agree.');
  return findings.size === 0;
}

function judge(expected: SortedOutput, { output, failure = '' }: Outcome): { evidence?: string[]; rounding?: string } {
  if (!output) return { evidence: ['the job fails:', ...failure.split('\n')] };
  const { removed, added, differingCount, rounding } = compareOutputs(expected.lines(), output.lines());
  const shown = (line: string) => (line.length > LONGEST_SHOWN_LINE ? `${line.slice(0, LONGEST_SHOWN_LINE)}…` : line);
  if (differingCount === 0) return { rounding: rounding?.map((line) => JSON.stringify(shown(line))).join(' and ') };
  const heading = `${plural(differingCount, 'line')} of the outputs ${differingCount === 1 ? 'differs' : 'differ'} (- expected, + found):`;
  return {
    evidence: [heading, ...removed.map((line) => `- ${shown(line)}`), ...added.map((line) => `+ ${shown(line)}`)],
  };
}
