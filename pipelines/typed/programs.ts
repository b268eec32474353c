// A run of steps, fused into one mapper or reducer.
import type { StepTask } from '../../lib/dataset-types.ts';
import { excerpt } from '../../lib/errors.ts';
import { repeated, type Values } from '../../lib/options.ts';
import type { Values as Records } from '../../lib/records/groups.ts';
import type { Piece } from '../../lib/task/piece.ts';
import { defineMapper, defineReducer, type Mapper, type Reducer, type Task } from '../../lib/task/program.ts';
import { KIB } from '../../lib/units.ts';
import { counterOf, jsonOption, paramOption, paramsOf } from '../user/settings.ts';
import { WatchedQueue, watchedReducer } from '../user/watch.ts';
import { describeStep, show } from './faults.ts';
import type { Each, Gather, Running, SlowReceiver, Writer } from './graph.ts';
import { parseKey } from './keys.ts';
import { type SourceReader, sourceOptions } from './sources.ts';

const commonOptions = {
  ...paramOption,
  ...jsonOption,
  side: repeated('FILE', 'The side input of the next step that has one'),
};

/** Joining strings and encoding them at once is quicker than encoding each. */
const GATHERED_CHARACTERS = 32 * KIB;

function hasSideFile(step: Each): boolean {
  return Boolean(step.side ?? step.table ?? step.ships);
}

/** Returns the receivers in the order of the steps, and the writer last. */
function connect(
  steps: Each[],
  writer: Writer,
  { out, reporter, memoryBytes }: Task,
  options: Values<typeof commonOptions>,
) {
  const task = { count: counterOf(reporter), params: paramsOf(options.param), file: '' } satisfies StepTask;
  let [gathered, lineCount] = ['', 0];
  function flush(): void {
    if (lineCount > 0) out.verbatim(Buffer.from(gathered), lineCount);
    gathered = '';
    lineCount = 0;
  }
  function writeLine(line: string): void {
    gathered += `${line}\n`;
    lineCount++;
    if (gathered.length > GATHERED_CHARACTERS) flush();
  }
  // Steps hold their items on V8's heap, whose limit does not grow with --memory.
  const heapBytes = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit / 2;
  const running: Running = {
    task,
    out,
    reporter,
    memoryBytes: Math.min(memoryBytes, heapBytes),
    writeLine,
    printsJson: options.json,
  };
  const sidePaths = [...(options.side ?? [])];
  const receivers: SlowReceiver[] = [writer(running)];
  // After a join no file is at hand, whichever way it is done.
  const firstJoin = steps.findIndex(({ table }) => table);
  const joined = firstJoin < 0 ? running : { ...running, task: { ...task } };
  for (const [at, step] of [...steps.entries()].reverse()) {
    const sidePath = hasSideFile(step) ? (sidePaths.pop() as string) : '';
    receivers.unshift(step.open(receivers[0], at > firstJoin ? joined : running, sidePath));
  }
  return { receivers, running, task, flush };
}

export function fusedMapper(read: SourceReader, readsFiles: boolean, steps: Each[], writer: Writer): Mapper {
  return defineMapper({
    summary: "Steps of the user's own.",
    reads: 'a source, or the items of an earlier stage',
    writes: 'items',
    options: { ...commonOptions, ...sourceOptions },
    async map(mapTask, options) {
      const { receivers, task, flush } = connect(steps, writer, mapTask, options);
      const [first] = receivers;
      const items = new WatchedQueue(
        (item) => {
          mapTask.reporter.alive();
          first.push(item);
        },
        (item) => `a step hung on ${show(item)}, or on what came of it`,
      );
      async function pace(): Promise<void> {
        items.drain();
        for (const receiver of receivers) await receiver.catchUp?.();
      }
      async function* pieces(): AsyncGenerator<Piece> {
        for await (const piece of mapTask.pieces) {
          task.file = readsFiles ? piece.file.id : '';
          yield piece;
          await pace();
        }
      }
      try {
        for (const receiver of receivers) await receiver.begin?.();
        await read({ task: { ...mapTask, pieces: pieces() }, options: { ...options, pace }, push: items.push });
        await pace();
        for (const receiver of receivers) {
          await receiver.finish?.();
          receiver.end?.();
        }
      } finally {
        for (const receiver of receivers.toReversed()) await receiver.release?.();
      }
      flush();
    },
  });
}

export function fusedReducer(gather: Gather, steps: Each[], writer: Writer): Reducer {
  const describeHang = ({ key, line }: Records) => {
    const place = gather.isOrdered
      ? excerpt(line.toString().split('\t')[1])
      : `the key ${show(parseKey(key.toString()))}`;
    return `a step after ${describeStep(gather)} hung on ${place}`;
  };
  return watchedReducer(describeHang, (watch) =>
    defineReducer({
      summary: "Steps of the user's own.",
      reads: 'items under their keys, sorted',
      writes: 'items',
      options: commonOptions,
      reduce(task, options) {
        const { receivers, running, flush } = connect(steps, writer, task, options);
        const read = gather.read(receivers[0], running);
        return {
          key(records) {
            watch.at(records);
            task.reporter.alive();
            read(records);
          },
          end() {
            for (const receiver of receivers) receiver.end?.();
            flush();
          },
        };
      },
    }),
  );
}
