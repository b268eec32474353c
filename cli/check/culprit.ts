// Which stage made two runs differ, and what it relies on.
import { invocationsOf, type Stage, stagesOf } from '../../lib/pipeline.ts';
import type { FaultName } from './faults.ts';
import type { Trial } from './trials.ts';
import { type CheckedJob, COMBINED, isOwn, type Run } from './varied-run.ts';

/** The steps that do a part of their work in each task before the shuffle. */
const COMBINING_STEP = /^(countBy|sumBy|aggregateBy|distinct|top)/;

/** The stages that do that part for this one, where it has no mapper of its own. */
function feedersOf(stage: Stage, job: CheckedJob): string[] {
  return job.isChain && !stage.mapper && COMBINING_STEP.test(stage.name) ? stage.inputs : [];
}

/**
 * The names of the first of the user's stages that wrote other lines, and of those that may have misled it. A feeder's
 * partial counts differ with the splits in any job, as the inner stages of a built-in job do.
 */
export function culpritsOf(expected: Run, found: Run, { variation, like }: Trial, job: CheckedJob): string[] {
  const base = like?.variation ?? { splits: 1, reducers: 1 };
  const isDividedAlike = variation.splits === base.splits && variation.reducers === base.reducers;
  const feeders = new Set(isDividedAlike ? [] : stagesOf(job.pipeline).flatMap((stage) => feedersOf(stage, job)));
  const runs = found.stages.filter(({ stage }) => !stage.name.endsWith(COMBINED));
  const culprit = expected.stages.find(
    ({ stage, checksum }, at) =>
      checksum !== runs[at]?.checksum &&
      !feeders.has(stage.name) &&
      invocationsOf(stage).some((invocation) => isOwn(invocation, job)),
  );
  // If all wrote the same lines, only the order of the result differs.
  const { stage } = culprit ?? expected.stages[expected.stages.length - 1];
  return [...(isDividedAlike ? [] : feedersOf(stage, job)), stage.name];
}

/** Other splits can show several faults. A chain's stages are named after their steps, which tells them apart. */
export function faultsOf({ fault }: Trial, culprits: string[], isRounding: boolean, job: CheckedJob): FaultName[] {
  if (isRounding && (fault === 'merge' || fault === 'combiner')) return ['rounding'];
  if (fault !== 'merge') return [fault];
  // A pipeline's combiner is mostly a part of its mapper, and so has run in the plain run too.
  if (!job.isChain) return ['combiner'];
  // The steps in the middle of a long name are left out.
  const mayHave = (steps: RegExp) => culprits.some((name) => steps.test(name) || name.includes('-to-'));
  const faults: FaultName[] = [];
  if (mayHave(/aggregateBy/)) faults.push('merge');
  if (mayHave(/using|pipe/)) faults.push('task');
  return faults.length > 0 ? faults : ['state'];
}
