// What a runner tells whoever is watching.

export interface StagePosition {
  job: string;
  name: string;
  /** From 1. */
  number: number;
  count: number;
  /** From 1, inside a loop. */
  round?: number;
}

export type Phase = 'map' | 'reduce';

export interface StageStats {
  mapTasks: number;
  reduceTasks: number;
  inputBytes: number;
  shuffledLines: number;
  shuffledBytes: number;
  spills?: number;
  outputLines: number;
  outputBytes: number;
  counters: Counters;
}

export interface Observer {
  note(message: string): void;
  warn(message: string): void;
  stageStarted(position: StagePosition): void;
  /** `share` runs from 0 to 1. Hadoop does not tell how much its reducers have to read. */
  progress(phase: Phase, share: number, totalBytes?: number): void;
  status(text: string): void;
  stageFinished(stats: StageStats): void;
}

/** Amounts by `group,name`; neither part can hold a comma. */
export type Counters = Map<string, number>;

export function addCounter(counters: Counters, key: string, amount: number): void {
  counters.set(key, (counters.get(key) ?? 0) + amount);
}

export function describeStage({ job, name, number, count, round }: StagePosition): string {
  return `${job}, stage ${number} of ${count} (${name})${round === undefined ? '' : `, round ${round}`}`;
}
