// What a file in mappers/ or reducers/ defines, and what whoever runs it must supply.
import { parseArgs } from 'node:util';
import type { Chunks, Sink } from '../bytes/files.ts';
import { InputError } from '../errors.ts';
import type { Pieces } from '../input/piece.ts';
import { type Options, type Values as OptionValues, readValues } from '../options.ts';
import { Values } from '../records/groups.ts';
import { RecordWriter } from '../records/writer.ts';
import type { Reporter } from './reporter.ts';

export interface Task {
  out: RecordWriter;
  reporter: Reporter;
  /** What the program's own tables and buffers may take. */
  memoryBytes: number;
}

export interface MapTask extends Task {
  pieces: Pieces;
}

/** The surroundings of one run of a program. Only bytes cross this border, as they would through pipes. */
export interface Host {
  args: string[];
  output: Sink;
  reporter: Reporter;
  memoryBytes: number;
}

export interface Description<Spec extends Options = Options> {
  summary: string;
  reads: string;
  writes: string;
  options: Spec;
}

export interface Mapper extends Description {
  kind: 'mapper';
  run(pieces: Pieces, host: Host): Promise<void>;
}

export interface Reducer extends Description {
  kind: 'reducer';
  /** Returns how many lines it wrote. */
  run(sortedLines: Chunks, host: Host): number;
}

export type Program = Mapper | Reducer;

export function defineMapper<Spec extends Options>(
  definition: Description<Spec> & { map(task: MapTask, options: OptionValues<Spec>): Promise<void> },
): Mapper {
  return {
    ...definition,
    kind: 'mapper',
    async run(pieces, host) {
      const task = { ...openTask(host), pieces };
      await definition.map(task, optionValues(definition.options, host.args));
      closeTask(task);
    },
  };
}

type ReduceKey = (values: Values) => void;

/** `reduce` sets up and returns the function that is called once for each key, and perhaps one for the end. */
export function defineReducer<Spec extends Options>(
  definition: Description<Spec> & {
    reduce(task: Task, options: OptionValues<Spec>): ReduceKey | { key: ReduceKey; end(): void };
  },
): Reducer {
  return {
    ...definition,
    kind: 'reducer',
    run(sortedLines, host) {
      const task = openTask(host);
      const steps = definition.reduce(task, optionValues(definition.options, host.args));
      const { key: reduceKey, end } = typeof steps === 'function' ? { key: steps, end() {} } : steps;
      const values = new Values(sortedLines);
      while (values.nextKey()) reduceKey(values);
      end();
      closeTask(task);
      return task.out.linesWritten;
    },
  };
}

function openTask({ output, reporter, memoryBytes }: Host): Task {
  return { out: new RecordWriter(output), reporter, memoryBytes };
}

function closeTask({ out, reporter }: Task): void {
  out.flush();
  reporter.flush();
}

function optionValues<Spec extends Options>(spec: Spec, args: string[]): OptionValues<Spec> {
  return readValues(spec, parseArguments(spec, args, false).values);
}

export function parseArguments(
  spec: Options,
  args: string[],
  allowPositionals: boolean,
): { values: Record<string, unknown>; positionals: string[] } {
  const options = Object.fromEntries(
    Object.entries(spec).map(([name, { placeholder }]) => [
      name,
      { type: placeholder ? 'string' : 'boolean' } as const,
    ]),
  );
  try {
    return parseArgs({ args, options, allowPositionals });
  } catch (error) {
    throw new InputError(`${(error as Error).message.split(/\.\s/)[0]}. See --help.`);
  }
}
