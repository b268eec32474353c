// The ways in which a job's file may be run. Each trial differs from the one that it is compared with in one way only.
import type { FaultName } from './faults.ts';

export interface Variation {
  /** For each stage, as far as its input can be cut. */
  splits: number;
  reducers: number;
  workers: number;
  combinerRuns: 0 | 1 | 2;
  /** Each task loads the job's file for itself, as on a cluster. A worker otherwise keeps it, with all its variables. */
  loadsAnew?: boolean;
  clockShiftMs?: number;
}

export interface Trial {
  name: string;
  fault: FaultName;
  variation: Variation;
  /** The trial whose result it must have, if not the plain run. */
  like?: Trial;
}

export const PLAIN_RUN: Variation = { splits: 1, reducers: 1, workers: 1, combinerRuns: 0 };

/** 400 days and a bit, so that each part of a date changes. */
const CLOCK_SHIFT_MS = (((400 * 24 + 7) * 60 + 17) * 60 + 23) * 1000;

export function planTrials(hasCombiner: boolean): Trial[] {
  function trial(name: string, fault: FaultName, change: Partial<Variation>, like?: Trial): Trial {
    return { name, fault, variation: { ...(like?.variation ?? PLAIN_RUN), ...change }, like };
  }
  const [few, many] = [3, 11].map((splits) => trial(`${splits} splits`, 'merge', { splits }));
  const combining = [
    trial('the combiner once', 'combiner', { combinerRuns: 1 }),
    trial(`the combiner once, with ${many.name}`, 'combiner', { combinerRuns: 1 }, many),
    trial(`the combiner twice, with ${few.name}`, 'combiner', { combinerRuns: 2 }, few),
  ];
  return [
    trial('the same run at another time', 'chance', { clockShiftMs: CLOCK_SHIFT_MS }),
    few,
    many,
    trial(`${many.name}, each loading the job anew`, 'state', { loadsAnew: true }, many),
    trial('5 reducers, each loading the job anew', 'state', { reducers: 5, loadsAnew: true }),
    // Loading anew does not reach what is kept in `globalThis`.
    trial(`${few.name} on 2 workers`, 'state', { workers: 2 }, few),
    ...(hasCombiner ? combining : []),
  ];
}
