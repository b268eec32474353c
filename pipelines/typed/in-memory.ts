// `job.test(array)`: the job's own programs, run in this process on lines in memory. Items travel as they would anywhere.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Observer, StageStats } from '../../engine/events.ts';
import { runSteps, type StageRunner } from '../../engine/steps.ts';
import type { Dataset } from '../../lib/dataset-types.ts';
import { InputError } from '../../lib/errors.ts';
import { argumentsOf, type Invocation, type SideFile, sideFileName } from '../../lib/pipeline.ts';
import { joinLines } from '../../lib/records/lines.ts';
import { stdinPiece } from '../../lib/task/piece.ts';
import type { Host, Program } from '../../lib/task/program.ts';
import { Reporter } from '../../lib/task/reporter.ts';
import { MIB } from '../../lib/units.ts';
import { PROGRAM_CHOICE } from '../define-pipeline.ts';
import { paramArguments } from '../user/settings.ts';
import { compile } from './compile.ts';
import { describeStep, stepFault } from './faults.ts';
import type { Node, Source } from './graph.ts';
import { inByteOrder } from './keys.ts';
import { shippedLines } from './pipe.ts';
import { valueText } from './values.ts';

type TestArguments = Parameters<Dataset<unknown>['test']>;

const MEMORY_BYTES = 256 * MIB;
/** More than one, so that a test meets `merge`. */
const MAP_TASKS = 2;

function givenLines(source: Source, ...[input, { files = {} } = {}]: TestArguments): string[] {
  const path = source.paths?.join(' ');
  const items = source.items ?? (path === undefined ? input : files[path]);
  if (!Array.isArray(items)) {
    const wanted = path === undefined ? 'a list as its first argument' : `{ files: { ${JSON.stringify(path)}: […] } }`;
    throw new InputError(`test needs the items of ${describeStep(source)}. Give it ${wanted}.`);
  }
  return items.map((item) => {
    try {
      return valueText(item);
    } catch (error) {
      throw stepFault(source, error, item);
    }
  });
}

/** `folders` are where the files of a `pipe` are looked for. */
export async function runInMemory(result: Node, folders: string[], ...given: TestArguments): Promise<unknown[]> {
  const { steps, programs, invocations, sources, shipments } = compile(result, true);
  const params = paramArguments(given[1]?.params);
  for (const { args } of invocations) args.push('--json', ...params);
  for (const shipment of shipments) shipment.lines = shippedLines(shipment.ships, folders);
  const inputs = new Map(sources.map(({ source, name }) => [name, givenLines(source, ...given)]));
  const folder = mkdtempSync(join(tmpdir(), 'millrace-test-'));

  async function run(invocation: Invocation, lines: string[], linesOf: (name: string) => string[]): Promise<string[]> {
    function written(file: SideFile): string {
      const path = join(folder, sideFileName(file));
      writeFileSync(path, joinLines('lines' in file ? file.lines : linesOf(file.outputOf)));
      return path;
    }
    const [choice, ...args] = argumentsOf(invocation).map((word) => (typeof word === 'string' ? word : written(word)));
    const program: Program = programs[Number(choice.slice(PROGRAM_CHOICE.length))];
    let text = '';
    const output = (chunk: Buffer) => {
      text += chunk;
    };
    const host: Host = { args, output, reporter: new Reporter('millrace'), memoryBytes: MEMORY_BYTES };
    const bytes = () => [Buffer.from(joinLines(lines))];
    if (program.kind === 'mapper') await program.run([{ ...stdinPiece(), bytes, fromStart: bytes }], host);
    else program.run(bytes(), host);
    return text.split('\n').slice(0, -1);
  }

  const runner: StageRunner<string[]> = {
    async run({ inputs: names, mapper, shuffle, reducer }, _, outputs) {
      const linesOf = (name: string) => outputs.get(name)?.[0] ?? (inputs.get(name) as string[]);
      let lines = names.flatMap(linesOf);
      if (mapper) {
        const size = Math.ceil(lines.length / MAP_TASKS);
        const parts: string[][] = [];
        for (let task = 0; task < MAP_TASKS; task++)
          parts.push(await run(mapper, lines.slice(task * size, (task + 1) * size), linesOf));
        lines = parts.flat();
      }
      if (shuffle) lines = inByteOrder(lines);
      if (reducer) lines = await run(reducer, lines, linesOf);
      return { output: lines, stats: { outputLines: lines.length } as StageStats };
    },
    read: async (_, lines) => joinLines(lines),
    discard() {},
  };
  const observer = {
    stageStarted() {},
    stageFinished() {},
    warn: (message: string) => new Reporter('millrace').warn(message),
  };
  try {
    const lines = await runSteps(
      { name: 'test', cut: 'bytes', join: 'concatenate', steps },
      runner,
      observer as unknown as Observer,
    );
    return lines.map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
