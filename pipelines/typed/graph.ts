// A job as its user wrote it: steps that name their inputs. compile.ts turns this into stages.
import type { StepTask } from '../../lib/dataset-types.ts';
import type { Shuffle } from '../../lib/pipeline.ts';
import type { Values } from '../../lib/records/groups.ts';
import type { Task } from '../../lib/task/program.ts';

export interface Step {
  /** The function that made it, such as `countBy`. */
  name: string;
  /** Its stack tells where the user called that function. */
  origin: Error;
}

/** Takes the items of a running task. */
export interface Receiver {
  push(item: unknown): void;
  /** Has the effect of `push` for each term. See lib/latest-terms.ts. */
  pushTerms?(terms: unknown[], numbers: Int32Array): void;
  /** After the last item. It does not end the receiver after it. */
  end?(): void;
}

/** A receiver that can fall behind, which only a mapper can wait for. */
export interface SlowReceiver extends Receiver {
  begin?(): Promise<void>;
  /** Resolves when it is ready for more. */
  catchUp?(): Promise<void>;
  /** Resolves when it has passed on all that it will. */
  finish?(): Promise<void>;
  /** Called last, even if the task has failed. */
  release?(): unknown;
}

export interface Running extends Pick<Task, 'out' | 'reporter' | 'memoryBytes'> {
  task: StepTask;
  writeLine(line: string): void;
  /** For the result: JSON is wanted in place of fields. */
  printsJson: boolean;
}

/** Turns items into the lines of a stage's output or of its shuffle. */
export type Writer = (running: Running) => Receiver;

export interface Source extends Step {
  kind: 'source';
  /** `lines`, `table`, `documents`, `from` or a built-in job. */
  name: string;
  paths?: string[];
  options: Record<string, unknown>;
  items?: readonly unknown[];
}

/** A step that looks at one item at a time. */
export interface Each extends Step {
  kind: 'each';
  input: Node;
  /** `sidePath` is the file with the items of `side`, with the output of the stage `table`, or with what `ships` names. */
  open(next: Receiver, running: Running, sidePath: string): SlowReceiver;
  isSlow?: boolean;
  side?: Node;
  table?: string;
  ships?: { command: string; files: string[] };
}

/** A step that brings items together. */
export interface Gather extends Step {
  kind: 'gather';
  inputs: Node[];
  /** One for each input. */
  writers: Writer[];
  shuffle: Shuffle;
  read(next: Receiver, running: Running): (records: Values) => void;
  /**
   * A step on the first input that has the same effect, given what the second has written. Items are fresh if they
   * come straight from a file.
   */
  lookUp?(isFresh: boolean): Each['open'];
  /** Its items come out in an order that the result keeps. */
  isOrdered?: boolean;
}

export type KeyFunction = (item: unknown) => unknown;
export type Gathering = Pick<Gather, 'writers' | 'shuffle' | 'read' | 'lookUp' | 'isOrdered'>;

export interface Union extends Step {
  kind: 'union';
  inputs: Node[];
}

/** What a round of a loop starts from. */
export interface Round extends Step {
  kind: 'round';
}

export interface Iteration extends Step {
  kind: 'loop';
  start: Node;
  round: Round;
  next: Node;
  times: number;
}

export type Node = Source | Each | Gather | Union | Round | Iteration;

export function inputsOf(node: Node): Node[] {
  if (node.kind === 'each') return node.side ? [node.input, node.side] : [node.input];
  if (node.kind === 'loop') return [node.start, node.next];
  return node.kind === 'gather' || node.kind === 'union' ? node.inputs : [];
}
