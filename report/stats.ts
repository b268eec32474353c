// What `--stats` writes, and what `--report` draws. Fields may be added; those that are here stay.
import type { PartitionStats, Phase, StageStats } from '../engine/events.ts';
import type { Picture } from './picture.ts';

export const STATS_FORMAT = 1;

/** One attempt. Times are seconds since the job's start. */
export interface TaskStats {
  phase: Phase;
  index: number;
  attempt: number;
  worker: number;
  start: number;
  end: number;
  inputBytes: number;
  failure?: string;
}

/** A stage that did not finish has none of the figures. */
export interface StageRecord extends Partial<Omit<StageStats, 'counters'>> {
  name: string;
  number: number;
  round?: number;
  inputs: string[];
  start: number;
  end: number;
  isFinished: boolean;
  partitions?: PartitionStats[];
  counters: Record<string, number>;
  tasks: TaskStats[];
}

export interface JobStats {
  format: typeof STATS_FORMAT;
  job: string;
  /** The words after `millrace`. */
  command: string[];
  status: 'succeeded' | 'failed';
  error?: string;
  startedAt: string;
  seconds: number;
  stages: StageRecord[];
  counters: Record<string, number>;
  warnings: string[];
  result?: Picture;
}
