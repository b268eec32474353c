// The ways in which a cluster may run a job. Each trial differs from the one that it is compared with in one way only.
import type { StreamingJob } from '../job/job.ts';
import { cut, type Split } from '../job/splits.ts';
import type { Plan } from '../plan.ts';
import type { Variation } from '../runner.ts';

export type FaultName = 'chance' | 'files' | 'mapper' | 'order' | 'reducer' | 'combiner';

export interface Trial {
  name: string;
  fault: FaultName;
  variation: Variation;
  /** The trial whose output it must have, if not the plain run. */
  like?: Trial;
}

/** Cutting more files than this shows nothing new, and takes a process for each piece. */
const MOST_CUT_FILES = 4;

/** As `cat | mapper | sort | reducer` runs the job. */
export function plainRun(job: StreamingJob): Variation {
  const { plan, format, splits } = job;
  const output = { ...plan.output, codec: undefined, isDiscarded: false };
  return {
    plan: { reducerCount: Math.min(1, plan.reducerCount), combinerRuns: 0, tieOrder: 'rising', output },
    splits: format === 'n-lines' ? splits : inPieces(job, 1),
  };
}

function inPieces({ files, format, pinned }: StreamingJob, pieceCount: number): Split[] {
  const largest = new Set(files.toSorted((a, b) => b.size - a.size).slice(0, MOST_CUT_FILES));
  const leastBytes = format === 'combined' ? 1 : pinned.leastSplitBytes;
  const ranges = files.flatMap((file) =>
    cut(file, largest.has(file) ? Math.max(1, leastBytes, Math.ceil(file.size / pieceCount)) : Infinity),
  );
  if (format !== 'combined') return ranges.map((range) => [range]);
  const each = Math.ceil(ranges.length / pieceCount);
  return Array.from({ length: Math.ceil(ranges.length / each) }, (_, index) =>
    ranges.slice(index * each, (index + 1) * each),
  );
}

export function planTrials(job: StreamingJob): { trials: Trial[]; skipped: string[] } {
  const plain = plainRun(job);
  const { reducerCount, combiner } = job.plan;
  const changed = (plan: Partial<Plan>, base = plain) => ({ ...base, plan: { ...base.plan, ...plan } });
  const trials: Trial[] = [
    { name: 'the same run again', fault: 'chance', variation: plain },
    { name: 'only the shipped files', fault: 'files', variation: { ...plain, hasOnlyShippedFiles: true } },
  ];
  const skipped: string[] = [];

  const cuts =
    job.format === 'n-lines'
      ? []
      : [3, 7].map((count) => inPieces(job, count)).filter((splits) => splits.length > (plain.splits?.length ?? 0));
  const splitTrials = cuts.map(
    (splits): Trial => ({ name: `${splits.length} splits`, fault: 'mapper', variation: { ...plain, splits } }),
  );
  trials.push(...splitTrials);
  if (cuts.length === 0) skipped.push('other splits, since this job or its input allows none');
  if (reducerCount === 0) return { trials, skipped };

  trials.push(
    { name: 'values in reverse order', fault: 'order', variation: changed({ tieOrder: 'falling' }) },
    { name: 'values in mixed order', fault: 'order', variation: changed({ tieOrder: 'mixed' }) },
  );
  const counts = job.pinned.oneReducer ? [] : [...new Set([reducerCount, 2, 5])].filter((count) => count > 1);
  const reducerTrials = counts.map(
    (count): Trial => ({ name: `${count} reducers`, fault: 'reducer', variation: changed({ reducerCount: count }) }),
  );
  trials.push(...reducerTrials);
  if (counts.length === 0) skipped.push('several reducers, since the job asks for one');

  if (combiner) {
    const combining = (name: string, combinerRuns: number, like?: Trial): Trial => {
      return { name, fault: 'combiner', variation: changed({ combinerRuns }, like?.variation), like };
    };
    trials.push(
      combining('the combiner once', 1),
      ...[...splitTrials, ...reducerTrials.slice(0, 1)].map((like) =>
        combining(`the combiner once, with ${like.name}`, 1, like),
      ),
      combining('the combiner twice', 2, splitTrials[0]),
    );
  }
  return { trials, skipped };
}
