// Mappers and reducers that users write as functions on strings.

import { readRecords } from '../../formats/input/raw-bytes.ts';
import { readingOptions, readText } from '../../formats/input/read-text.ts';
import { readTextLines } from '../../formats/input/record-lines.ts';
import { excerpt, InputError } from '../../lib/errors.ts';
import { flag, type Values as OptionValues } from '../../lib/options.ts';
import type { MapFunction, ReduceFunction } from '../../lib/public-types.ts';
import { unescapeField } from '../../lib/records/escape.ts';
import { Values } from '../../lib/records/groups.ts';
import { RecordWriter } from '../../lib/records/writer.ts';
import { LineTally } from '../../lib/sorting/line-tally.ts';
import {
  defineMapper,
  defineReducer,
  type Mapper,
  type MapTask,
  type Reducer,
  type Task,
} from '../../lib/task/program.ts';
import { describeValue } from '../typed/values.ts';
import { describeThrow } from './errors.ts';
import { type CountOf, KeyValues, textOf } from './key-values.ts';
import { Output, type Role } from './output.ts';
import { type Services, servicesOf, taskOptions } from './task.ts';
import { Watch, WatchedQueue, watchedReducer } from './watch.ts';

export interface UserMapper extends Mapper {
  userFunction: MapFunction;
}

export interface UserReducer extends Reducer {
  /** One program that maps, and runs this reducer as its combiner. */
  combining(mapper: UserMapper): Mapper;
}

const mapOptions = { ...taskOptions, ...readingOptions, records: flag("Read an earlier stage's records") };
type MapOptions = OptionValues<typeof mapOptions>;

const MAPPER = { summary: "A mapper of the user's own.", reads: 'lines', writes: 'records', options: mapOptions };

export function mapperOf(map: MapFunction): UserMapper {
  requireFunction(map, 'defineMapper((line, { emit }) => …)');
  const mapper = defineMapper({
    ...MAPPER,
    map: (task, options) => mapLines(map, task, options, servicesOf(task.reporter, options)),
  });
  return { ...mapper, userFunction: map };
}

export function reducerOf(reduce: ReduceFunction): UserReducer {
  requireFunction(reduce, 'defineReducer((key, values, { emit }) => …)');
  const reducer = watchedReducer(hangOf('reducer'), (watch) =>
    defineReducer({
      summary: "A reducer of the user's own.",
      reads: 'records, sorted by key',
      writes: 'records',
      options: taskOptions,
      reduce: (task, options) => reducing(reduce, 'reducer', task, servicesOf(task.reporter, options), watch),
    }),
  );
  return { ...reducer, combining: ({ userFunction }) => combiningMapper(userFunction, reduce) };
}

function requireFunction(given: unknown, usage: string): void {
  if (typeof given === 'function') return;
  throw new InputError(
    `write ${usage}: it takes one function, not ${describeValue(given)}. ` +
      'For set-up and tear-down in each task, use a chain: lines().using(…).',
  );
}

async function mapLines(
  map: MapFunction,
  { pieces, out, reporter }: MapTask,
  options: MapOptions,
  services: Services,
): Promise<void> {
  const output = new Output(out, reporter, 'mapper', map.length === 1);
  const own = { ...services, emit: output.emit, file: '' };
  let place = 'the record';
  const lines = new WatchedQueue<string>(
    (line) => {
      reporter.alive();
      try {
        const linesBefore = out.linesWritten;
        output.takeResult(map(line, own), linesBefore);
      } catch (error) {
        throw describeThrow(error, `the mapper failed on ${place} ${excerpt(line)}`);
      }
    },
    (line) => `the mapper hung on ${place} ${excerpt(line)}`,
  );
  async function pace(): Promise<void> {
    lines.drain();
    out.flush();
  }
  if (options.records) {
    await readRecords(pieces, ({ line }) => lines.push(textOf(line)));
    await pace();
  } else {
    for await (const piece of pieces) {
      own.file = piece.file.id;
      place = `a line of ${piece.file.path},`;
      await readText(piece, reporter, { ...options, wants: 'lines', pace }, (text) =>
        readTextLines(text, (line) => lines.push(line.toString())),
      );
      await pace();
    }
  }
  output.close();
}

const hangOf = (role: Role) => (key: string) => `the ${role} hung on the key ${excerpt(key)}`;

function reducing(
  reduce: ReduceFunction,
  role: Role,
  { out, reporter }: Task,
  services: Services,
  watch: Watch<string>,
) {
  const output = new Output(out, reporter, role, reduce.length === 1 || reduce.length === 2);
  const own = { ...services, emit: output.emit };
  return {
    key(records: Values, countOf?: CountOf): void {
      const key = unescapeField(records.key.toString());
      watch.at(key);
      reporter.alive();
      try {
        const linesBefore = out.linesWritten;
        output.takeResult(reduce(key, new KeyValues(records, countOf), own), linesBefore);
      } catch (error) {
        throw describeThrow(error, `the ${role} failed on the key ${excerpt(key)}`);
      }
    },
    end: () => output.close(),
  };
}

/** Equal records are counted and not sorted, which is most of the work of a job that counts. */
function combiningMapper(map: MapFunction, combine: ReduceFunction): Mapper {
  return defineMapper({
    ...MAPPER,
    async map(task, options) {
      const services = servicesOf(task.reporter, options);
      const watch = new Watch(hangOf('combiner'));
      const combiner = reducing(combine, 'combiner', task, services, watch);
      const tally = new LineTally(task.memoryBytes / 2, (sortedLines, countOf) =>
        watch.run(() => {
          for (const records = new Values().begin(sortedLines); records.nextKey(); ) combiner.key(records, countOf);
        }),
      );
      const out = new RecordWriter(tally.write);
      await mapLines(map, { ...task, out }, options, services);
      out.flush();
      tally.flush();
      combiner.end();
    },
  });
}
