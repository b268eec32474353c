// A streaming job with every choice made, as plain data that can be sent to a task.
import type { Task } from '../engine/local/tasks.ts';
import type { Run } from '../lib/sorting/runs.ts';

export type Program = { kind: 'command'; words: string[]; text: string } | { kind: 'identity' } | { kind: 'aggregate' };

/** How a program's lines become keys and values. */
export interface Cutting {
  separator: string;
  keyFields: number;
  /** The whole line is the key, and there is no value, not even an empty one. */
  isKeyOnly: boolean;
}

/** How keys and values become a program's lines. */
export interface Joining {
  separator: string;
  writesKey: boolean;
  writesValue: boolean;
}

/** `-k F.C,F.C`, counted from 1. An end of 0 is the end of the field, or of the key. */
export interface KeySpec {
  startField: number;
  startByte: number;
  endField: number;
  endByte: number;
  isNumeric: boolean;
  isReversed: boolean;
}

export interface KeyFields {
  specs: KeySpec[];
  separator: string;
}

export type Codec = 'gz' | 'bz2' | 'deflate';

export interface InputRules {
  /** In place of LF, CRLF and CR. */
  delimiter?: string;
  /** If set, the key is the line up to this byte, instead of the line's offset. */
  keySeparator?: number;
  skippedFromBytes?: number;
}

export interface Plan {
  input: InputRules;
  mapper: Program;
  combiner?: Program;
  reducer: Program;
  reducerCount: number;
  mapInput: Joining;
  mapOutput: Cutting;
  reduceInput: Joining;
  reduceOutput: Cutting;
  /** The shuffle's keys are offsets, which Hadoop hashes and compares as numbers. */
  hasOffsetKeys: boolean;
  partitionBy?: KeyFields;
  orderBy?: KeyFields;
  output: { separator: string; codec?: Codec; isLazy: boolean; isDiscarded: boolean };
  failsOnExitCode: boolean;
  reporterPrefix: string;
  /** What Hadoop leaves open, and `millrace check` varies. */
  combinerRuns: number;
  tieOrder?: 'rising' | 'falling' | 'mixed';
}

/** The lines that start after `start` and no later than `end`; from 0, the first line too. */
export interface Range {
  path: string;
  start: number;
  end: number;
}

interface CommonTask extends Task {
  plan: Plan;
  index: number;
  /** By name, what the task's working folder holds. */
  links: Record<string, string>;
  /** All that the task leaves here becomes output. */
  outputFolder: string;
}

export type StreamingTask = CommonTask &
  ({ phase: 'map'; split: Range[] } | { phase: 'reduce'; runs: Run[]; weighsKeys?: boolean });

export const FRAMEWORK_COUNTERS = 'Map-Reduce Framework';
/** In that group, but not one of Hadoop's. */
export const CHANGED_KEYS_COUNTER = 'Combine changed keys';
