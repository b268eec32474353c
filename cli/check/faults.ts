// What a job's file that fails a trial relies on, and how to mend it.
import type { Fault } from '../../streaming/check/verdict.ts';

export const FAULTS = {
  chance: {
    assumption: 'The job relies on chance or the clock: two equal runs differ. A cluster repeats tasks.',
    fix: 'Derive what should be random from the record, as by a hash of its id, and pass the time in with --param.',
  },
  state: {
    assumption:
      'The job keeps state between records, in a variable outside its functions. Each task has its own, and sees only some records.',
    fix: 'Make each result depend on its record alone. Drop repeats with distinct, add up with countBy, sumBy or a reducer, and compare neighbours inside groupBy with sortBy. For a statistic, use task.count.',
  },
  task: {
    assumption:
      'What a task sets up, or the command that it pipes to, keeps state between records. Each task sees only some records.',
    fix: "Make each result depend on its record alone, and leave totals, repeats and order to a step that brings a key's records together.",
  },
  merge: {
    assumption:
      "The result of aggregateBy depends on how the records are divided. Each task begins at start and adds its own, and the tasks' states are merged in any order and grouping.",
    fix: 'Make start neutral (0 for a sum), and add any offset in a later map. Make merge(a, b) equal merge(b, a), and give what adding the records of both would: for an average, keep the sum and the count. If order matters, use groupBy with sortBy.',
  },
  combiner: {
    assumption: 'The job relies on how often the combiner runs. It runs 0, 1 or many times, on any part of the values.',
    fix: 'A combiner must keep its key, write what the mapper writes, and be right on its own output in any order. For an average, pass on the sum and the count, and divide only in the reducer. Or leave the combiner out.',
  },
  rounding: {
    assumption: 'The job adds fractions in an order that depends on the splits, and each order rounds differently.',
    fix: 'Add with sumBy, which is exact in any order and also takes lists such as [value, 1]. In a pipeline, leave the combiner out.',
  },
} satisfies Record<string, Fault>;

export type FaultName = keyof typeof FAULTS;
